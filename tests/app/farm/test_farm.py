"""`throng farm` through GNU parallel, or through the Slurm that tools/test-farm.sh starts."""
import io
import json
import os
import re
import shutil
import subprocess
import time
import unittest

from matplotlib.image import imread

from harness import SHARED, THRONG, Case, main, needs_shared

SCHEDULER = os.environ.get("THRONG_TEST_SCHEDULER", "parallel")
# Every character that means something to a shell, to printf, to parallel or to Slurm.
ODD = "it's \"50%\" $(touch hacked) {} é;*"
SCENE = {"throng": 1, "duration": 1, "groups": [
    {"name": ODD, "agents": [{"at": [0, row], "to": [9, row]} for row in range(5)]}]}

# Holds shard 1 between writing its file and stamping it, for as long as a file is there.
SLOW_MV = """#!/bin/sh
case $1 in shard-1.started) while [ -e "$HOLD" ]; do : >"$HOLD.reached"; sleep 0.1; done ;; esac
exec /bin/mv "$@"
"""
MOCK_SLURM = {"sbatch": 'echo "$*" >>"$MOCKS/jobs"; echo 7', "squeue": "",
              "sinfo": "echo 1500 3; echo 900 64"}

needs_slurm = unittest.skipUnless(SCHEDULER == "slurm", "./run test-farm runs it")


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

    def install(self, programs):
        """Returns the environment in which these scripts come first."""
        for name, text in programs.items():
            (self.folder / name).write_text(text)
            (self.folder / name).chmod(0o755)
        return {"PATH": f"{self.folder}:{os.environ['PATH']}", "MOCKS": str(self.folder),
                "HOLD": str(self.folder / "hold")}

    def ask(self, flag):
        return self.summary("farm", self.scene, "-o", f"{ODD}/a.glb", flag)["farm"]

    def states(self, flag="--status"):
        return [task["state"] for task in self.ask(flag)["tasks"]]

    def wait_until(self, condition):
        deadline = time.monotonic() + 300
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.1)

    def start_and_hold_shard_1(self):
        """Returns the process, once the other shard is finished."""
        (self.folder / "hold").touch()
        env = {**os.environ, **self.install({"mv": SLOW_MV})}
        farm = subprocess.Popen([THRONG, "farm", self.scene, "-o", f"{ODD}/a.glb", "--shards=2",
                                 "--scheduler", SCHEDULER, "--quiet"], stderr=subprocess.DEVNULL,
                                cwd=self.folder, env=env)
        self.addCleanup(farm.wait)
        self.addCleanup((self.folder / "hold").unlink)
        self.wait_until((self.folder / "hold.reached").exists)
        self.wait_until(lambda: self.states() == ["finished", "finished", "running"])
        return farm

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

    def test_cancelling_leaves_no_task_and_no_file_that_looks_complete(self):
        farm = self.start_and_hold_shard_1()
        self.assertEqual(self.states("--cancel"), ["finished", "finished", "cancelled"])
        farm.wait(60)
        if SCHEDULER == "slurm":
            self.assertEqual(self.run_program("squeue", "--noheader").stdout, "")
        self.assertEqual(list(self.times("*.glb")), ["a_0.glb"])
        self.assertTrue((self.out / "a.glb.farm/unfinished/a_1.glb").exists())
        self.assertEqual(self.states(), ["finished", "finished", "undone"])
        self.assertEqual(self.farm("a.glb", "--shards", 2)["skipped"], 1)

    @needs_slurm
    def test_a_rerun_after_a_killed_shard_does_that_shard_alone(self):
        self.start_and_hold_shard_1()
        before = self.times("*.glb")
        self.run_program("scancel", "--signal=KILL", "--full", "--me")
        self.wait_for_slurm()
        self.assertEqual(self.states(), ["finished", "finished", "failed"])
        summary = self.farm("a.glb", "--shards", 2)
        self.assertEqual((summary["simulates"], len(summary["jobs"])), (False, 1))
        after = self.times("*.glb")
        self.assertEqual([name for name in before if after[name] != before[name]], ["a_1.glb"])
        self.assertEqual(self.states(), ["finished"] * 3)

    @needs_slurm
    def test_running_twice_submits_once(self):
        words = ["farm", self.scene, "-o", f"{ODD}/a.glb", "--shards=3", "--scheduler=slurm",
                 "--scheduler-option=--hold"]

        def queue():
            return sorted(self.run_program("squeue", "-hr", "-o%i %c %m").stdout.splitlines())

        together = [subprocess.Popen([THRONG, *words, "--json"], cwd=self.folder,
                                     stdout=subprocess.PIPE) for _ in range(2)]
        first, second = sorted((json.loads(run.communicate()[0])["farm"] for run in together),
                               key=lambda summary: summary["queued"])
        simulation, shards = first["jobs"]
        jobs = sorted([f"{simulation} 1 1G", *(f"{shards}_{n} 1 1G" for n in range(3))])
        self.assertEqual((second["jobs"], second["queued"], queue()), ([], 3, jobs))
        self.assertIn("--cancel", self.throng(*words, "--set=seed=2", status=1).stderr)
        self.assertEqual((self.states(), queue()), (["queued"] * 4, jobs))

        self.run_program("scancel", f"{shards}_2")
        again = self.summary(*words)["farm"]
        self.assertEqual((len(again["jobs"]), again["queued"], len(queue())), (1, 2, 4))
        self.assertEqual((self.states("--cancel"), queue()), (["cancelled"] * 4, []))
        self.assertEqual(self.times("*.glb"), {})

    def test_slurm_is_asked_for_what_each_task_uses(self):
        env = self.install({name: f"#!/bin/sh\n{text}\n" for name, text in MOCK_SLURM.items()})

        def requests(name, *words):
            (self.folder / "jobs").write_text("")
            self.throng("farm", self.scene, "-o", name, "--scheduler=slurm", *words, env=env)
            return [line.split(" --parsable")[0] for line in
                    (self.folder / "jobs").read_text().splitlines()]

        small = "--cpus-per-task=1 --mem=1024M"
        self.assertEqual(requests("a.glb"), [small, small])
        self.assertEqual(requests("b.glb", "--device=gpu"), [small + " --gres=gpu:1", small])
        self.assertRegex((self.folder / "b.glb.farm/task.sh").read_text(), " bake .*--device=cpu")
        self.assertEqual(
            requests("c.glb", *(f"--scheduler-option={word}" for word in
                                ("--gres", "gpu:a100:1", "--mem-per-cpu=2G"))),
            ["--cpus-per-task=1 --gres gpu:a100:1 --mem-per-cpu=2G",
             "--cpus-per-task=1 --mem-per-cpu=2G"])
        self.assertEqual(requests("d_#.png", "--device=gpu")[1],
                         "--cpus-per-task=3 --mem=1500M --gres=gpu:1")

    def test_a_sweep_makes_each_version_and_a_sheet(self):
        words = ["--vary", "groups[0].speed=0.6,1.8", "--frames", "0-11"]
        summary = self.farm("a.glb", *words)
        self.assertEqual([version["label"] for version in summary["versions"]],
                         ["groups[0].speed=0.6", "groups[0].speed=1.8"])
        self.throng("bake", self.scene, "-o", "here.glb", "--set=groups[0].speed=1.8", *words[2:])
        slow, fast = ((self.out / f"a_speed-{n}.glb").read_bytes() for n in (0.6, 1.8))
        self.assertTrue(slow != fast == (self.folder / "here.glb").read_bytes())
        sheet = imread(io.BytesIO((self.out / "a_sheet.png").read_bytes()))
        last = imread(io.BytesIO((self.out / "a.glb.farm/preview-1/0000010.png").read_bytes()))
        self.assertTrue((sheet[-276:-6, -486:-6] == last).all())
        before = self.times("a_*")
        self.assertEqual(self.farm("a.glb", *words)["skipped"], 2)
        self.assertEqual(self.times("a_*"), before)

    def test_a_sweep_is_of_every_combination(self):
        script = self.throng("farm", self.scene, "-o", "a.png", "--print", "--vary=seed=1..2,7",
                             "--vary=groups[0].face=[1, 2],[3,4]").stdout
        self.assertEqual(re.findall(r"tracks=\S*/(\S*)\.tracks\n", script),
                         [f"seed-{n}_face-{to}" for n in (1, 2, 7) for to in ("1-2", "3-4")])

    def test_mistakes_are_refused_before_anything_starts(self):
        for words, status, hint in [(["--shards", "0"], 2, "from 1 to"),
                                    (["--scheduler", "sge"], 2, "slurm or parallel"),
                                    (["-o", "a.mp4"], 2, "####"),
                                    (["-o", "a_#.png", "--split"], 2, "for bakes"),
                                    (["-o", "a.obj"], 1, ".glb"),
                                    (["--vary", "seed=8..1"], 2, "seed=1..8"),
                                    (["--vary", "seed=1..999"], 2, "more than 100"),
                                    (["--vary", "sed=1..2"], 1, '"seed"'),
                                    (["--vary", "fps=24,0"], 1, "fps"),
                                    (["--status"], 1, "no run"),
                                    (["--status", "--cancel"], 2, "only one"),
                                    (["--group", "nobody"], 1, "no such group")]:
            self.assertIn(hint, self.throng("farm", self.scene, *words, status=status).stderr)
        self.assertEqual(list(self.folder.glob("*.farm")), [])


main()
