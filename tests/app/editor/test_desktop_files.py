"""What the editor gives the desktop, held against the desktop's own validators."""
import shutil
import subprocess

from harness import BUILD, SOURCE, Case, main

BUILT = BUILD / "data/desktop"


class DesktopFiles(Case):
    def test_the_launcher_is_valid(self):
        done = self.run_program("desktop-file-validate", BUILT / "org.throng.Editor.desktop")
        self.assertEqual(done.stdout + done.stderr, "")

    def test_the_description_is_valid(self):
        said = subprocess.run(
            ["appstreamcli", "validate", "--no-net", BUILT / "org.throng.Editor.metainfo.xml"],
            capture_output=True, text=True).stdout
        self.assertIn("Validation", said)
        # From 1.0 it wants a home page, and the project has none.
        self.assertNotRegex(said, "(?m)^[EW]: (?!.*url-homepage-missing)")

    def test_scenes_get_the_type_that_the_launcher_opens(self):
        packages = self.folder / "mime/packages"
        packages.mkdir(parents=True)
        shutil.copy(SOURCE / "data/desktop/org.throng.Editor.mime.xml", packages)
        self.run_program("update-mime-database", packages.parent)
        kind, pattern = (packages.parent / "globs").read_text().splitlines()[-1].split(":")
        self.assertEqual(pattern, "*.throng")
        self.assertIn(f"MimeType={kind};", (BUILT / "org.throng.Editor.desktop").read_text())


if __name__ == "__main__":
    main()
