"""Limits, faults of the machine, and names and locales unlike ours."""
import codecs
import csv
import json
import subprocess
import unittest

from harness import SANITIZED, THRONG, Case, main

WALK = {"duration": 2, "groups": [{"name": "a", "agents": [{"at": [0.5, 0], "to": [9.25, 0]}]}]}


class Faults(Case):
    def limited(self, limit, *words):
        """The one line with which the program fails under that ulimit."""
        done = self.run_program("bash", "-c", f'ulimit {limit}; exec "$@"', "bash", THRONG, *words,
                                status=1)
        self.assertEqual(done.stderr.count("\n"), 1, done.stderr)
        return done.stderr

    @unittest.skipIf(SANITIZED, "ASan needs more address space than ulimit -v leaves")
    def test_past_a_limit_it_refuses_before_allocating(self):
        area = [{"name": "a", "outline": [[0, 0], [9, 0], [9, 9]]}]
        scenes = {
            "groups[0].count": {"areas": area, "groups": [{"count": 2e9, "from": "a"}]},
            "limit of 5000000": {"areas": area, "groups": [{"count": 4e6, "from": "a"}] * 50},
            "the limit is 2000000": {**WALK, "duration": 80000, "fps": 240},
            "20 km": {**WALK, "ground": {"outline": [[0, 0], [9e6, 0], [0, 9e6]]}},
            "100,000 km": {**WALK, "ground": {"outline": [[2e8, 0], [2e8, 9], [3e8, 0]]}},
            "86400": {**WALK, "duration": 1e6},
        }
        for expected, scene in scenes.items():
            self.assertIn(expected, self.limited("-v 500000", "bake", self.write_scene(scene),
                                                 "-o", "a.glb"))
        (self.folder / "deep.throng").write_text("[" * 1000000)
        self.assertIn("nest", self.limited("-v 500000", "check", "deep.throng"))
        with open(self.folder / "huge.throng", "wb") as file:
            file.truncate(3 << 30)
        self.assertIn("limit of 256", self.limited("-v 500000", "check", "huge.throng"))
        self.assertIn("limit of 2", self.limited("-v 500000", "bake", "--tracks", "huge.throng",
                                                 "-o", "a.glb"))
        (self.folder / "long.csv").write_text(
            "id,frame,x,y,z,heading\n0,0,0,0,0,0\n0,900000000,1,0,0,0\n")
        self.assertIn("frame column", self.limited("-v 500000", "bake", "--tracks", "long.csv",
                                                   "-o", "a.glb"))

    @unittest.skipIf(SANITIZED, "ASan needs more address space than ulimit -v leaves")
    def test_maps_models_and_tracks_past_a_limit_are_refused_likewise(self):
        for command, name, size, expected in [(["import", "-o", "a.throng"], "a.osm", 1, "512"),
                                              (["inspect"], "a.bvh", 1, "512"),
                                              (["inspect"], "a.fbx", 3, "limit of 2")]:
            with open(self.folder / name, "wb") as file:
                file.truncate(size << 30)
            self.assertIn(expected, self.limited("-v 500000", *command, name))
        joints = "".join(f"JOINT j{i}\n{{\nOFFSET 0 1 0\n}}\n" for i in range(5000))
        (self.folder / "a.bvh").write_text(
            f"HIERARCHY\nROOT a\n{{\n{joints}}}\nMOTION\nFrames: 1\nFrame Time: 0.1\n0\n")
        self.assertIn("4096 joints", self.limited("-v 500000", "inspect", "a.bvh"))
        tracks = {
            "more than can be held": "".join(f"{i},0,0,0,a\n{i},1900000,1,0,a\n"
                                             for i in range(200)),
            "20 km": "0,0,0,0,a\n0,1,50000,0,a\n",
            "1000 different actions": "".join(f"0,{i},0,0,a{i}\n" for i in range(1100)),
        }
        for expected, rows in tracks.items():
            (self.folder / "a.csv").write_text("id,frame,x,y,action\n" + rows)
            self.assertIn(expected, self.limited("-v 500000", "bake", "--tracks", "a.csv",
                                                 "--tracks-fps", 24, "--tracks-unit", "m", "-o",
                                                 "a.glb"))

    def test_too_many_points_are_refused(self):
        (self.folder / "a.throng").write_text(
            '{"walls": [{"points": [' + "[0,0]," * 2000000 + "[1,1]]}]}")
        self.assertIn("limit of 2000000 points", self.limited("-c 0", "check", "a.throng"))

    def test_names_stay_text_in_csv_and_fbx(self):
        name = "=\"a\", <b>&amp; $(id) `x` 100%s \\ 群衆;'"
        scene = self.write_scene({
            "duration": 4, "states": [{"name": name, "speed": 1}],
            "paths": [{"name": "p", "points": [[0, 0], [9, 0]],
                       "marks": [{"from": 2, "to": 8, "action": name}]}],
            "groups": [{"name": name, "count": 1, "path": "p"}]})
        self.throng("simulate", scene, "-o", "a.csv")
        with open(self.folder / "a.csv", encoding="utf-8", newline="") as file:
            self.assertEqual({row["action"] for row in csv.DictReader(file)}, {"move", name})
        self.throng("bake", scene, "--tracks", "a.csv", "-o", "a.fbx")
        stored = f"{name}_0\0\1Model".encode()
        self.assertIn(b"S" + len(stored).to_bytes(4, "little") + stored,
                      (self.folder / "a.fbx").read_bytes())

    def test_a_full_disk_harms_no_earlier_output(self):
        scene = self.write_scene({**WALK, "duration": 60})
        self.throng("bake", scene, "-o", "warm.glb")
        for command, name in ("bake", "a.glb"), ("bake", "a.fbx"), ("bake", "a.gltf"):
            (self.folder / name).write_text("earlier")
            before = sorted(self.folder.iterdir())
            # No file may be as large as the export, yet the driver may write its small ones.
            self.assertIn("cannot be written", self.limited("-f 100", command, scene, "-o", name))
            self.assertEqual(sorted(self.folder.iterdir()), before)
            self.assertEqual((self.folder / name).read_text(), "earlier")

    def test_a_folder_that_cannot_be_written_is_named(self):
        scene = self.write_scene(WALK)
        for command, name in ("simulate", "/proc/a.csv"), ("bake", "/proc/a.glb"):
            self.assertIn(f"{name}: cannot be written",
                          self.throng(command, scene, "-o", name, status=1).stderr)

    def test_two_runs_at_once_leave_one_whole_file(self):
        scene = self.write_scene(WALK)
        self.throng("bake", scene, "-o", "alone.glb")
        runs = [subprocess.Popen([THRONG, "bake", scene, "-o", self.folder / "both.glb", "-q"])
                for _ in range(2)]
        self.assertEqual([run.wait() for run in runs], [0, 0])
        self.assertEqual((self.folder / "both.glb").read_bytes(),
                         (self.folder / "alone.glb").read_bytes())

    def test_a_decimal_comma_locale_changes_no_file(self):
        scene = self.write_scene(WALK)
        german = self.german_locale()
        self.assertEqual(self.run_program("locale", "decimal_point", env=german).stdout, ",\n")
        for command, name in ("simulate", "a.csv"), ("bake", "a.gltf"), ("bake", "a.fbx"):
            self.throng(command, scene, "-o", name)
            plain = (self.folder / name).read_bytes()
            summary = self.summary(command, scene, "-o", name, "--set", "fps=24.0", env=german)
            self.assertEqual(summary["fps"], 24)
            self.assertEqual((self.folder / name).read_bytes(), plain, name)

    def test_a_scene_gives_the_same_however_it_was_saved(self):
        name = "Fußgänger \"<b>\" $(id); 'x'"
        scene = {**WALK, "name": name, "groups": [{**WALK["groups"][0], "name": name}]}
        text = json.dumps(scene, ensure_ascii=False, indent=1)
        typed = "// take 2\n" + text.replace(": 2,", ': "2",').replace("\n ]\n", ",\n ],\n")
        forms = [text.encode(), codecs.BOM_UTF8 + text.encode(), text.encode("utf-16"),
                 (text + "\n\n").replace("\n", "\r\n").encode("cp1252"), typed.encode()]
        results = set()
        for form in forms:
            (self.folder / "群衆 1.THRONG").write_bytes(form)
            summary = self.summary("bake", "群衆 1.THRONG", "-o", "Ü b.GLB", env={"LC_ALL": "C"})
            self.assertEqual((summary["scene"], summary["output"]), (name, "Ü b.GLB"))
            self.assertEqual(["Windows-1252" in entry["message"] for entry in summary["warnings"]],
                             [True] * (form is forms[3]))
            results.add((self.folder / "Ü b.GLB").read_bytes())
        self.assertEqual(len(results), 1)


if __name__ == "__main__":
    main()
