"""The matching kernel on a simulated GPU."""
import shutil
import unittest

import harness


class Kernel(harness.Case):
    @unittest.skipUnless(shutil.which("oclgrind"), "Oclgrind is not installed")
    def test_scoring_has_no_races_and_reads_only_what_is_there(self):
        rows = [f"0,{frame},{frame / 20},0,0,0" for frame in range(24)]
        (self.folder / "walk.csv").write_text("\n".join(["id,frame,x,y,z,heading", *rows]))
        log = self.folder / "oclgrind.log"
        self.run_program(
            "oclgrind", "--data-races", "--uninitialized", "--check-api", "--log", log,
            harness.THRONG, "bake", "--tracks", "walk.csv", "-o", "walk.glb",
            "--device", "Oclgrind")
        self.assertEqual(log.read_text()[:2000], "")


harness.main()
