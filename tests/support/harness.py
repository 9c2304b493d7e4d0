"""What the tests of whole programs share: unittest cases that report in TAP."""
import contextlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(os.environ.get("THRONG_SOURCE", Path(__file__).resolve().parents[2]))
BUILD = Path(os.environ.get("THRONG_BUILD", SOURCE / "build"))
SHARED = Path(os.environ.get("THRONG_SHARED", SOURCE.parent / "shared"))
THRONG = BUILD / "throng"
SANITIZED = os.environ.get("THRONG_SANITIZERS", "none") != "none"

needs_shared = unittest.skipUnless(SHARED.is_dir(), "../shared is absent")


class Case(unittest.TestCase):
    """A case with a scratch folder, in which the programs run."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="throng-test-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_program(self, *words, status=0, env=None):
        done = subprocess.run([str(word) for word in words], cwd=self.folder, text=True,
                              capture_output=True, env={**os.environ, **(env or {})})
        self.assertEqual(done.returncode, status, done.stdout[-2000:] + done.stderr[-2000:])
        return done

    def throng(self, *words, **options):
        return self.run_program(THRONG, *words, **options)

    def summary(self, *words, **options):
        return json.loads(self.throng(*words, "--json", **options).stdout)

    def shared_tool(self, name, *words):
        """The JSON that one of the measuring tools prints."""
        if name == "check-export" and not shutil.which("npm"):
            self.skipTest("npm is absent")
        return json.loads(self.run_program(SHARED / "tools" / name, *words).stdout)

    def german_locale(self):
        """The environment of a German user, with a locale that is compiled on first use."""
        folder = BUILD / "test-cache/locales"
        if not (folder / "de_DE.UTF-8").exists():
            folder.mkdir(parents=True, exist_ok=True)
            made = Path(tempfile.mkdtemp(dir=folder))
            self.run_program("localedef", "-i", "de_DE", "-f", "UTF-8", made)
            with contextlib.suppress(OSError):  # another test was quicker
                made.rename(folder / "de_DE.UTF-8")
        return {"LOCPATH": str(folder), "LC_ALL": "de_DE.UTF-8", "LANGUAGE": "de"}

    def write_scene(self, scene, name="scene.throng"):
        path = self.folder / name
        path.write_text(json.dumps(scene), encoding="utf-8")
        return path


def note(text):
    """Reports something that fails no test. ./run test shows it above its closing line."""
    for line in text.splitlines():
        print(f"# note: {line}", flush=True)


def run_case(case, number):
    """Prints the case's TAP line. One that passed with a subtest skipped counts as skipped."""
    result = unittest.TestResult()
    # Only a suite runs setUpClass and setUpModule, which may skip.
    unittest.TestSuite([case]).run(result)
    for failed, trace in result.errors + result.failures:
        print("\n".join(f"# {line}" for line in [str(failed), *trace.splitlines()]))
    name = case.id().split(".")[-1]
    reasons = [reason for _, reason in result.skipped]
    reasons += ["it is expected to fail" for _ in result.expectedFailures]
    if not result.wasSuccessful():
        print(f"not ok {number} {name}", flush=True)
    elif reasons:
        print(f"ok {number} {name} # SKIP", *reasons[0].split(), flush=True)
    else:
        print(f"ok {number} {name}", flush=True)
    return result.wasSuccessful()


def main():
    """Runs the cases of the main module; an argument picks them by part of a name."""
    suites = unittest.defaultTestLoader.loadTestsFromModule(sys.modules["__main__"])
    cases = [case for suite in suites for case in suite if "".join(sys.argv[1:2]) in case.id()]
    passed = True
    for number, case in enumerate(cases, 1):
        passed &= run_case(case, number)
    print(f"1..{len(cases)}")
    sys.exit(0 if passed else 1)
