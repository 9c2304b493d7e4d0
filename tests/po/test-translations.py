"""The translations, held against the messages that the sources have now.

A message without a translation is shown in English, so it is only reported. A broken one fails.
"""
import re

import harness

PO = harness.SOURCE / "po"
HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n\n'
MAX_LISTED = 10


class Translations(harness.Case):
    def messages(self, catalogue, *filters):
        """The context and English text of each message that passes msgattrib's filters."""
        text = self.run_program("msgattrib", "--no-obsolete", "--no-wrap", *filters,
                                catalogue).stdout
        found = re.findall(r"(?m)^(?:msgctxt .*\n)?msgid .*$", text.replace('"\n"', ""))
        return {message.replace("msgid ", "", 1).replace("\n", " ") for message in found} - {'""'}

    def untranslated(self, translation, template):
        """The template's messages that are missing, empty or fuzzy in the translation."""
        return self.messages(template) - self.messages(translation, "--translated", "--no-fuzzy")

    def check_formats(self, translation, status=0):
        return self.run_program("msgfmt", "--check", "--output-file=checked.mo", translation,
                                status=status)

    def write_catalogue(self, name, text):
        (self.folder / name).write_text(HEADER + text, encoding="utf-8")
        return name

    def test_translations_are_sound_and_gaps_are_reported(self):
        self.run_program(harness.SOURCE / "tools/update-po.sh", self.folder)
        translations = sorted(PO.glob("*.po"))
        self.assertLessEqual({path.stem for path in translations},
                             set((PO / "LINGUAS").read_text().split()))
        self.assertIn(PO / "de.po", translations)
        if changed := self.messages("throng.pot") ^ self.messages(PO / "throng.pot"):
            harness.note(f"po/throng.pot is behind the source (messages added or removed: "
                         f"{len(changed)}); run tools/update-po.sh")
        for translation in translations:
            self.check_formats(translation)
            if gaps := sorted(self.untranslated(translation, "throng.pot")):
                harness.note(f"po/{translation.name}: untranslated or fuzzy messages: {len(gaps)}")
                for message in gaps[:MAX_LISTED]:
                    harness.note(f"  {message}")

    def test_missing_empty_and_fuzzy_messages_are_gaps(self):
        names = ["done", "empty", "fuzzy", "missing"]
        template = self.write_catalogue(
            "a.pot", "".join(f'msgid "{name}"\nmsgstr ""\n\n' for name in names))
        translation = self.write_catalogue(
            "a.po", 'msgid "done"\nmsgstr "fertig"\n\nmsgid "empty"\nmsgstr ""\n\n'
                    '#, fuzzy\nmsgid "fuzzy"\nmsgstr "vage"\n')
        self.assertEqual(self.untranslated(translation, template),
                         {'"empty"', '"fuzzy"', '"missing"'})
        self.check_formats(translation)

    def test_a_bad_format_string_fails(self):
        broken = self.write_catalogue("a.po", '#, c-format\nmsgid "%d left"\nmsgstr "noch %s"\n')
        self.assertIn("format specifications", self.check_formats(broken, status=1).stderr)

    def test_the_command_speaks_german_but_its_keys_do_not(self):
        german = self.german_locale()
        self.assertIn("Aufruf: throng BEFEHL", self.throng("--help", env=german).stdout)
        scene = self.write_scene({"throng": 1, "duration": "long"})
        said = self.throng("check", scene, status=1, env=german).stderr
        self.assertRegex(said, "duration: .* ist ungültig; geben Sie eine Zahl von .* an")


if __name__ == "__main__":
    harness.main()
