"""The choice of a device and its known-answer test, on devices that mock-driver.c makes up."""
import os
import re
import shutil

import harness

MOCK = harness.BUILD / "tests/kernels/libmock-driver.so"
WARM_CACHE = os.path.abspath(os.environ.get("XDG_CACHE_HOME", harness.BUILD / "test-cache"))
FAULTS = {
    "should be": "interval_count /= 2;",
    "crashed": "*(volatile global int *)(size_t)(columns & 1) = 1;",
    "hung": "while (*(volatile global const uint *)kind_blocks != 12345);",
}


class Check(harness.Case):
    def mock(self, *names, **more):
        """The environment of a user with these devices, who has never run Throng."""
        return {
            "LD_PRELOAD": str(MOCK), "POCL_DEVICES": " ".join(["pthread"] * len(names)),
            "MOCK_DEVICES": ",".join(names), "XDG_CACHE_HOME": str(self.folder / "cache"),
            "POCL_CACHE_DIR": os.environ.get("POCL_CACHE_DIR", WARM_CACHE + "/pocl/kcache"), **more}

    def bake(self, *words, **options):
        rows = [f"0,{frame},{frame / 20},0,0,0" for frame in range(24)]
        (self.folder / "walk.csv").write_text("\n".join(["id,frame,x,y,z,heading", *rows]))
        return self.summary("bake", "--tracks", "walk.csv", "-o", "walk.glb", *words, **options)

    def verdicts(self):
        return {(path.name, path.stat().st_ino) for folder in ("passed", "faults")
                for path in (self.folder / "cache/throng" / folder).glob("*")}

    def test_the_best_kind_of_device_is_chosen(self):
        names = ["llvmpipe GPU", "Processor", "Integrated GPU", "Discrete GPU"]
        for count in range(2, len(names) + 1):
            listed = self.summary("devices", env=self.mock(*names[:count]))["devices"]
            chosen = [each["name"] for each in listed if each["chosen"]]
            self.assertEqual(chosen, [names[count - 1]])

    def test_a_spoiled_kernel_is_caught_and_the_next_device_bakes(self):
        for symptom, text in FAULTS.items():
            with self.subTest(symptom):
                env = self.mock(f"Spoiled {len(text)}", "Sound", MOCK_KERNEL="score_intervals",
                                MOCK_TEXT=text, THRONG_CHECK_SECONDS="4" * (symptom == "hung"))
                first = self.bake(env=env)
                self.assertEqual(first["device"]["name"], "Sound")
                self.assertRegex(first["warnings"][0]["message"], f"^Spoiled .*matching.*{symptom}")

                # Were it tried again, it would now pass.
                env["MOCK_TEXT"] = ""
                saved = self.verdicts()
                self.assertEqual(self.bake(env=env)["warnings"], first["warnings"])
                self.assertIn(symptom, self.bake("--device", "spoiled", env=env, status=1)["error"])
                self.assertEqual(self.verdicts(), saved)

    def test_a_first_run_builds_no_more_than_it_needs(self):
        scene = harness.SOURCE / "data/examples/plaza.throng"
        env = self.mock("Sound")
        built = self.folder / "cache/throng/kernels"
        self.throng("simulate", scene, "--set", "duration=0.1", env=env)
        with_check = {path.name for path in built.iterdir()}
        shutil.rmtree(built)
        self.throng("simulate", scene, "--set", "duration=0.1", env=env)
        self.assertEqual({path.name for path in built.iterdir()}, with_check)

    def test_a_check_reports_a_fault_clears_it_and_covers_every_kernel(self):
        # The verdicts are kept apart from those of other tests, and the built programs are shared.
        (self.folder / "cache/throng").mkdir(parents=True)
        os.makedirs(WARM_CACHE + "/throng/kernels", exist_ok=True)
        (self.folder / "cache/throng/kernels").symlink_to(WARM_CACHE + "/throng/kernels")
        env = self.mock("Only")
        del env["MOCK_DEVICES"]
        report = self.throng("devices", "--check", env={**env, "MOCK_ABORTS": "touch"}, status=1)
        self.assertRegex(report.stdout, r"(?s)passed: sorting.*FAILED: walking.*running \S+:touch")
        self.assertIn("failed its check", self.bake(env=env, status=1)["error"])
        device = self.summary("devices", "--check", "--device", "0", env=env)["devices"][0]
        self.assertEqual(self.bake(env=env)["warnings"], [])

        # A label is "FILE:NAME OPTIONS", and a name may recur in other files.
        labels = {label.split()[0]: label
                  for trial in reversed(device["trials"]) for label in trial["kernels"]}
        sources = "".join(path.read_text(encoding="utf-8")
                          for path in harness.SOURCE.glob("kernels/**/*.cl"))
        self.assertCountEqual([place.split(":")[1] for place in labels],
                              re.findall(r"KERNEL void (\w+)", sources),
                              "give each new kernel a trial in kernels/trials.json")
        for place, label in labels.items():
            said = self.run_program("sh", "-c", '"$@" || echo @fault', "-", harness.THRONG,
                                    "--run-trials", 0, device["lane_width"], device["group_size"],
                                    label, env={**env, "MOCK_DROPS": place.split(":")[1]}).stdout
            with self.subTest(label):
                self.assertTrue("@fault" in said, "its first trial passes without it")


harness.main()
