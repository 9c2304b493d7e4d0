"""The command line as its users meet it."""
import json
import re
import signal
import subprocess
import time

import jsonschema

from harness import SOURCE, THRONG, Case, main

ROOM = {
    "throng": 1, "duration": 4,
    "ground": {"outline": [[0, 0], [20, 0], [20, 8], [0, 8]]},
    "areas": [{"name": "west", "outline": [[0, 0], [5, 0], [5, 8], [0, 8]]}],
    "groups": [{"name": "walkers", "count": 6, "from": "west", "to": [18, 4]}],
}


class Commands(Case):
    def setUp(self):
        super().setUp()
        self.write_scene(ROOM, "room.throng")

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())

    def test_simulate_writes_a_row_for_each_agent_and_frame(self):
        summary = self.summary("simulate", "room.throng", "-o", "a.csv",
                               "--set", "groups.walkers.count=4", "--set", "fps=30")
        rows = (self.folder / "a.csv").read_text().splitlines()
        self.assertTrue(rows[0].startswith("id,frame,x,y,z,heading"))
        self.assertEqual(len(rows), 1 + 4 * 121)
        self.assertEqual((summary["agents"], summary["frames"], summary["fps"]), (4, 121, 30))
        self.assertEqual(summary["simulation"]["entered"], 4)
        self.assertIn(summary["device"]["kind"], ("cpu", "gpu"))

    def test_a_profile_times_each_phase_and_changes_nothing(self):
        self.throng("simulate", "room.throng", "-o", "plain.csv")
        profile = self.summary("simulate", "room.throng", "-o", "timed.csv", "--profile")["profile"]
        self.assertLessEqual({"sort", "plan", "steer", "move"}, {k for k in profile if profile[k]})
        self.assertEqual((self.folder / "plain.csv").read_text(),
                         (self.folder / "timed.csv").read_text())

    def test_the_summary_is_the_same_with_and_without_tracks(self):
        for duration in 4.1, 60:  # all are still walking, and all have long left
            words = "simulate", "room.throng", "--set", f"duration={duration}"
            runs = [self.summary(*words, *more)["simulation"] for more in ([], ["-o", "a.tracks"])]
            self.assertEqual(*({**run, "seconds": 0} for run in runs))
            self.assertEqual(runs[0]["arrived"], 6 if duration == 60 else 0)

    def test_a_device_is_timed_on_request_and_its_shape_remembered(self):
        env = {"XDG_CACHE_HOME": str(self.folder / "cache")}
        shapes = self.folder / "cache/throng/shapes"
        self.throng("devices", env=env)
        self.assertFalse(shapes.exists())
        tuned = self.summary("devices", "--tune", env=env)["devices"]
        self.assertEqual(len(list(shapes.iterdir())), 1)
        self.assertEqual(self.summary("devices", env=env)["devices"], tuned)
        self.assertIn("nonesuch", self.throng("devices", "--tune", "--device", "nonesuch",
                                              status=1).stderr)

    def test_a_bake_is_the_same_from_the_scene_and_from_its_tracks(self):
        self.throng("bake", "room.throng", "-o", "direct.glb")
        for tracks in "a.tracks", "a.csv":
            self.throng("simulate", "room.throng", "-o", tracks)
            self.throng("bake", "room.throng", "--tracks", tracks, "-o", "stored.glb")
            self.assertEqual((self.folder / "direct.glb").read_bytes(),
                             (self.folder / "stored.glb").read_bytes(), tracks)

    def test_ranges_choose_part_of_a_bake(self):
        summary = self.summary("bake", "room.throng", "-o", "a.gltf",
                               "--agents", "2-3,5", "--frames", "24-999")
        self.assertEqual(summary["export"]["agents"], 3)
        self.assertEqual(summary["export"]["last_frame"], 96)
        self.assertIn("ends at frame 96", summary["notes"][0]["message"])
        nodes = json.loads((self.folder / "a.gltf").read_text())["nodes"]
        names = [node["name"] for node in nodes if re.fullmatch(r"walkers_\d+", node["name"])]
        self.assertEqual(names, ["walkers_2", "walkers_3", "walkers_5"])

    def test_bad_input_is_one_line_and_writes_nothing(self):
        (self.folder / "broken.throng").write_text('{\n"fps": 24\n"seed": 1}')
        (self.folder / "old.glb").write_text("earlier")
        before = self.files()
        cases = [
            (["broken.throng"], "broken.throng: line 3"),
            (["none.throng"], "none.throng: cannot be read"),
            (["room.throng", "--set", "groups.walkers.from=wets"], "room.throng: groups[0].from"),
            (["room.throng", "--set", 'characters=[{"name": "a", "model": "gone.glb"}]',
              "--set", "groups.walkers.character=a"], "room.throng: characters[0].model"),
            (["room.throng", "--tracks", "room.throng"], "room.throng: "),
            (["room.throng", "--frames", "500-600"], "from 0 to 96"),
            (["room.throng", "--agents", "50-60"], "ids run from 0 to 5"),
            (["room.throng", "--device", "abacus"], "abacus"),
        ]
        for words, expected in cases:
            with self.subTest(words):
                errors = self.throng("bake", *words, "-o", "old.glb", status=1).stderr
                self.assertEqual(errors.count("\n"), 1, errors)
                self.assertIn(expected, errors)
                self.assertEqual(self.files(), before)
                self.assertEqual((self.folder / "old.glb").read_text(), "earlier")

    def test_bad_usage_has_its_own_status(self):
        for words in (["bkae"], [], ["bake", "room.throng"], ["check"], ["check", "a", "b"],
                      ["check", "room.throng", "--nonsense"],
                      ["bake", "room.throng", "-o", "a.glb", "--frames", "9-3"]):
            self.assertNotEqual(self.throng(*words, status=2).stderr, "")

    def test_every_command_has_help_and_a_version(self):
        commands = re.findall(r"^  throng (\w+)", self.throng("--help").stdout, re.M)
        self.assertLessEqual({"simulate", "bake", "render", "check", "devices"}, set(commands))
        for command in commands:
            self.assertIn("--json", self.throng(command, "--help").stdout)
            self.assertRegex(self.throng(command, "--version").stdout, r"^throng \d")

    def test_an_unknown_key_is_a_warning(self):
        done = self.throng("check", "room.throng", "--set", "durtion=3", "--quiet")
        self.assertEqual(done.stdout, "")
        self.assertRegex(done.stderr, r'room.throng: durtion: .*"duration"')

    def test_without_opencl_it_says_what_to_install(self):
        (self.folder / "vendors").mkdir()
        env = {"OCL_ICD_VENDORS": str(self.folder / "vendors")}
        for words in ["devices"], ["simulate", "room.throng"]:
            self.assertIn("pocl-opencl-icd", self.throng(*words, status=1, env=env).stderr)
        self.throng("check", "room.throng", env=env)

    def test_a_stopped_run_leaves_nothing(self):
        endless = {"duration": 80000, "groups": [{"count": 500, "from": "all"}],
                   "areas": [{"name": "all", "outline": [[0, 0], [40, 0], [40, 40], [0, 40]]}]}
        self.write_scene(endless, "endless.throng")
        before = self.files()
        for stop in signal.SIGINT, signal.SIGKILL:
            with subprocess.Popen([THRONG, "simulate", "endless.throng", "-o", "a.tracks"],
                                  cwd=self.folder, stderr=subprocess.DEVNULL) as process:
                time.sleep(1)
                process.send_signal(stop)
                self.assertEqual(process.wait(120), -stop)
            self.assertEqual(self.files(), before)

    def test_the_examples_have_no_problems_and_fit_the_schema(self):
        schema = json.loads(self.throng("schema").stdout)
        examples = list((SOURCE / "data/examples").glob("*.throng"))
        self.assertTrue(examples)
        for example in examples:
            self.assertEqual(self.summary("check", example)["warnings"], [])
            jsonschema.validate(json.loads(example.read_text()), schema)
        with self.assertRaises(jsonschema.ValidationError):
            jsonschema.validate({"groups": [{"radius": -1}]}, schema)

    def test_the_reference_page_is_current(self):
        self.assertEqual((SOURCE / "docs/scene-reference.md").read_text(),
                         self.throng("schema", "--markdown").stdout,
                         "run: build/throng schema --markdown > docs/scene-reference.md")


if __name__ == "__main__":
    main()
