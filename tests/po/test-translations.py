"""The translations, held against the messages that the sources have now."""
import harness

PO = harness.SOURCE / "po"


class Translations(harness.Case):
    def test_every_message_is_in_the_template_and_translated(self):
        self.run_program(harness.SOURCE / "tools/update-po.sh", self.folder)
        translations = sorted(PO.glob("*.po"))
        self.assertLessEqual({path.stem for path in translations},
                             set((PO / "LINGUAS").read_text().split()))
        self.assertIn(PO / "de.po", translations)
        # Both fail on a missing message; the second on a fuzzy or an empty one too.
        self.run_program("msgcmp", "--use-untranslated", PO / "throng.pot", "throng.pot")
        for translation in translations:
            self.run_program("msgcmp", translation, "throng.pot")
            self.run_program("msgfmt", "--check", "--output-file=checked.mo", translation)

    def test_the_command_speaks_german_but_its_keys_do_not(self):
        german = self.german_locale()
        self.assertIn("Aufruf: throng BEFEHL", self.throng("--help", env=german).stdout)
        scene = self.write_scene({"throng": 1, "duration": "long"})
        said = self.throng("check", scene, status=1, env=german).stderr
        self.assertRegex(said, "duration: .* ist ungültig; geben Sie eine Zahl von .* an")


if __name__ == "__main__":
    harness.main()
