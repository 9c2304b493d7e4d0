"""`throng farm` through GNU parallel, or through the Slurm that tools/test-farm.sh starts."""
import json
import os
import shutil
import time
import unittest

from harness import SHARED, Case, main, needs_shared

SCHEDULER = os.environ.get("THRONG_TEST_SCHEDULER", "parallel")
# Every character that means something to a shell, to printf, to parallel or to Slurm.
ODD = "it's \"50%\" $(touch hacked) {} é;*"
SCENE = {"throng": 1, "duration": 1, "groups": [
    {"name": ODD, "agents": [{"at": [0, row], "to": [9, row]} for row in range(5)]}]}


class Farm(Case):
    def setUp(self):
        super().setUp()
        if SCHEDULER == "parallel" and not shutil.which("parallel"):
            self.skipTest("GNU parallel is not installed")
        self.out = self.folder / ODD
        self.out.mkdir()
        self.scene = self.write_scene(SCENE, f"{ODD}.throng").name

    def wait_for_slurm(self):
        deadline = time.monotonic() + 300
        while SCHEDULER == "slurm" and self.run_program("squeue", "--noheader").stdout:
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.5)

    def farm(self, name, *words):
        summary = self.summary("farm", self.scene, "-o", f"{ODD}/{name}", "--scheduler", SCHEDULER,
                               *words)["farm"]
        self.wait_for_slurm()
        self.assertEqual(list(self.folder.rglob("hacked")), [])
        return summary

    def times(self, pattern):
        return {path.name: path.stat().st_mtime_ns for path in self.out.glob(pattern)}

    def test_shards_are_those_of_bake_and_a_rerun_makes_only_what_is_missing(self):
        words = ["--shards", 3, "--group", ODD, "--start-frame", 1001]
        summary = self.farm("a.glb", *words)
        self.assertEqual((summary["simulates"], summary["skipped"]), (True, 0))
        self.assertEqual(len(summary["jobs"]), 2 if SCHEDULER == "slurm" else 0)
        self.throng("bake", self.scene, "-o", "here.glb", "--shard", "1/3", *words[2:])
        self.assertEqual((self.out / "a_1.glb").read_bytes(),
                         (self.folder / "here.glb").read_bytes())

        before = self.times("*.glb")
        self.assertEqual(sorted(before), ["a_0.glb", "a_1.glb", "a_2.glb"])
        (self.out / "a_1.glb").unlink()
        summary = self.farm("a.glb", *words)
        self.assertEqual((summary["simulates"], summary["skipped"]), (False, 2))
        after = self.times("*.glb")
        self.assertEqual([name for name in before if after[name] != before[name]], ["a_1.glb"])
        self.assertEqual(self.farm("a.glb", *words)["skipped"], 3)

    def test_a_changed_scene_is_baked_again_and_simulated_only_if_it_must_be(self):
        self.farm("a.fbx", "--shards", 1, "--split")
        self.write_scene({**SCENE, "edits": [{"group": ODD, "index": 0, "hide": True}]}, self.scene)
        summary = self.farm("a.fbx", "--shards", 1, "--split")
        self.assertEqual((summary["simulates"], summary["skipped"]), (False, 0))
        self.assertEqual(len(json.loads((self.out / "a_0.fbx.json").read_text())["agents"]), 4)
        summary = self.farm("a.fbx", "--shards", 1, "--split", "--set", "seed=2")
        self.assertEqual((summary["simulates"], summary["skipped"]), (True, 0))

    @needs_shared
    def test_a_take_that_is_replaced_within_a_folder_is_baked_again(self):
        (self.folder / "takes").mkdir()
        takes = sorted((SHARED / "assets/mocap-cmu").glob("*.bvh"))
        self.write_scene({**SCENE, "characters": [{"name": "c", "clips": ["takes"]}]}, self.scene)
        for take in takes[:2]:
            (self.folder / "takes/WALK.BVH").write_bytes(take.read_bytes())
            self.assertEqual(self.farm("a.glb", "--shards", 1)["skipped"], 0)
        self.assertEqual(self.farm("a.glb", "--shards", 1)["skipped"], 1)

    def test_pictures_are_those_of_render(self):
        words = ["--frames", "3-5,13", "--size", "64x36"]
        self.farm("p_###.png", "--shards", 2, *words)
        self.throng("render", self.scene, "-o", "p_###.png", *words)
        self.assertEqual(len(self.times("*.png")), 4)
        for path in self.folder.glob("*.png"):
            self.assertEqual(path.read_bytes(), (self.out / path.name).read_bytes())
        (self.out / "p_013.png").unlink()
        self.assertEqual(self.farm("p_###.png", "--shards", 2, *words)["skipped"], 1)

    def test_the_printed_script_does_the_work_by_itself(self):
        script = self.throng("farm", self.scene, "-o", f"{ODD}/a.crowd", "--shards", 2,
                             "--scheduler", SCHEDULER, "--print").stdout
        self.assertEqual(list(self.out.iterdir()), [])
        (self.folder / "job.sh").write_text(script)
        self.run_program("sh", "job.sh")
        self.wait_for_slurm()
        self.assertEqual(sorted(self.times("*.crowd")), ["a_0.crowd", "a_1.crowd"])

    @unittest.skipUnless(SCHEDULER == "parallel", "Slurm tells of a failure later, in its log")
    def test_a_failed_shard_is_told_of_and_the_others_are_kept(self):
        (self.out / "a_1.glb").mkdir()
        done = self.throng("farm", self.scene, "-o", f"{ODD}/a.glb", "--shards", 2, "--scheduler",
                           "parallel", status=1)
        self.assertIn("a_1.glb: is not an ordinary file", done.stderr)
        self.assertIn("1 of 2 shards are finished", done.stderr)

    def test_mistakes_are_refused_before_anything_starts(self):
        for words, status, hint in [(["--shards", "0"], 2, "from 1 to"),
                                    (["--scheduler", "sge"], 2, "slurm or parallel"),
                                    (["-o", "a.mp4"], 2, "####"),
                                    (["-o", "a_#.png", "--split"], 2, "for bakes"),
                                    (["-o", "a.obj"], 1, ".glb"),
                                    (["--group", "nobody"], 1, "no such group")]:
            self.assertIn(hint, self.throng("farm", self.scene, *words, status=status).stderr)
        self.assertEqual(list(self.folder.glob("*.farm")), [])


main()
