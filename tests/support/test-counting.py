"""The closing line of ./run test: what the harnesses print, and how it is counted."""
import json
import sys

import harness

COUNTER = harness.SOURCE / "tools/count_tests.py"
EVERY_SKIP = '''
import unittest
import harness

class Methods(unittest.TestCase):
    def test_passes(self): harness.note("read this")
    def test_call(self): self.skipTest("two\\nok lines")
    @unittest.skip("")
    def test_decorator(self): pass
    @unittest.expectedFailure
    def test_expected_failure(self): self.fail()
    def test_subtest(self):
        with self.subTest(): pass
        with self.subTest(): self.skipTest("one part")
    def test_fails_after_a_skip(self):
        with self.subTest(): self.skipTest("one part")
        self.fail()

@unittest.skip("decorated")
class Decorated(unittest.TestCase):
    def test_a(self): pass
    def test_b(self): pass

class SetUpClass(unittest.TestCase):
    @classmethod
    def setUpClass(cls): raise unittest.SkipTest("in setUpClass")
    def test_a(self): pass
    def test_b(self): pass

harness.main()
'''


class Counting(harness.Case):
    def count(self, *programs):
        """The lines printed for programs that are each Meson's result and an output."""
        (self.folder / "log").write_text("".join(
            json.dumps({"name": "p", "result": result, "stdout": output}) + "\n"
            for result, output in programs))
        return self.run_program(sys.executable, COUNTER, "log").stdout.splitlines()

    def test_the_skipped_count_is_always_there(self):
        self.assertEqual(self.count(("OK", "ok 1 skips_a_stop\nok\nokay\n1..2\n")),
                         ["2 passed, 0 failed, 0 skipped"])

    def test_every_spelling_of_the_directive(self):
        lines = ["ok 1 a # SKIP why", "ok 2 b # skip", "ok 3 #Skipped: why", "ok #  SKIP",
                 "not ok 5 e # TODO later", "ok 6 f \\# SKIP is only its name"]
        self.assertEqual(self.count(("OK", "\n".join(lines)))[-1], "1 passed, 0 failed, 5 skipped")

    def test_a_whole_program_skipped(self):
        said = self.count(("SKIP", "1..0 # SKIP no display\n"), ("SKIP", ""), ("OK", "1..0\n"),
                          ("SKIP", "ok 1 a # SKIP\nok 2 b # SKIP\n1..2\n"))
        self.assertIn("no display", said[0])
        self.assertEqual(said[-1], "0 passed, 0 failed, 5 skipped")

    def test_a_crash_or_a_hang_fails(self):
        said = self.count(("ERROR", "ok 1 a\n"), ("TIMEOUT", ""),
                          ("FAIL", "not ok 1 a\nnot ok 2 b # SKIP\n1..2\n"))
        self.assertEqual(said, ["1 passed, 4 failed, 0 skipped"])

    def test_a_missing_log_is_an_error(self):
        done = self.run_program(sys.executable, COUNTER, "absent", status=1)
        self.assertIn("No test ran", done.stderr)

    def test_every_skip_of_a_python_case(self):
        output = self.run_program(sys.executable, "-c", EVERY_SKIP, status=1).stdout
        said = self.count(("FAIL", output))
        self.assertIn("note: p: read this", said)
        self.assertEqual(said[-1], "1 passed, 1 failed, 8 skipped")

    def test_a_skip_of_a_c_case(self):
        """One case of this program needs ../shared."""
        output = self.run_program(harness.BUILD / "tests/sim-tracks-test-import",
                                  env={"THRONG_SHARED": str(self.folder / "absent")}).stdout
        total = int(output.rsplit("1..", 1)[1])
        self.assertEqual(self.count(("OK", output))[-1], f"{total - 1} passed, 0 failed, 1 skipped")


if __name__ == "__main__":
    harness.main()
