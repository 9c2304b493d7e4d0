"""Whole runs of the simulator, under the conditions that only a new process can be given."""
import shutil
import unittest
from pathlib import Path

import harness
from scenes import crossing

OCLGRIND_DRIVER = Path("/usr/lib/oclgrind/liboclgrind-rt-icd.so")
POCL_ENTRY = Path("/etc/OpenCL/vendors/pocl.icd")


class Runs(harness.Case):
    def simulate(self, scene, name, **env):
        self.throng("simulate", scene, "-o", name, "--device", "cpu", env=env)
        return (self.folder / name).read_bytes()

    def test_bytes_are_the_same_with_any_number_of_threads(self):
        scene = self.write_scene(crossing(2000, 6, 30))
        runs = [self.simulate(scene, f"{run}.tracks", POCL_MAX_PTHREAD_COUNT=threads)
                for run, threads in enumerate("1225")]
        self.assertEqual(len(set(runs)), 1)

    def test_without_a_platform_the_message_says_what_to_install(self):
        (self.folder / "vendors").mkdir()
        done = self.throng("simulate", self.write_scene(crossing(1, 1, 5)), status=1,
                           env={"OCL_ICD_VENDORS": str(self.folder / "vendors")})
        self.assertIn("pocl-opencl-icd", done.stderr)

    @unittest.skipUnless(OCLGRIND_DRIVER.exists() and POCL_ENTRY.exists(), "needs both drivers")
    def test_a_gpu_without_room_gives_way_to_the_cpu(self):
        vendors = self.folder / "vendors"
        vendors.mkdir()
        shutil.copy(POCL_ENTRY, vendors)
        (vendors / "oclgrind.icd").write_text(f"{OCLGRIND_DRIVER}\n")
        done = self.throng("simulate", self.write_scene(crossing(500, 1, 20)), "--json",
                           "--device", "gpu",
                           env={"OCL_ICD_VENDORS": str(vendors),
                                "OCLGRIND_GLOBAL_MEM_SIZE": "100000"})
        self.assertRegex(done.stderr, "Oclgrind.*memory.*instead")

    @harness.needs_shared
    def test_the_outside_judge_accepts_a_door(self):
        scene = self.write_scene(self.shared_tool("make-scene", "door", 60))
        self.simulate(scene, "door.csv")
        figures = self.shared_tool("judge-tracks", scene, "door.csv", "--line", 0, -0.6, 0, 0.6)
        self.assertEqual((figures["arrived"], figures["stuck"]), (1, 0))
        for name, most in {"wall_max_m": 0.02, "overlap_max_m": 0.1, "overlap_share": 0.001,
                           "shake_p99": 6, "turn_p99": 270, "flow_per_s": 2.6}.items():
            self.assertLessEqual(figures[name], most, name)
        self.assertGreaterEqual(figures["flow_per_s"], 1.6)


harness.main()
