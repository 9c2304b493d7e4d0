"""A fresh clone is built, installed and packaged, and then deleted. What is left must work."""
import platform
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness import SOURCE, Case, main

# Nothing is timed here, and an unoptimised build is twice as quick.
OPTIONS = ["--prefix=/usr", "--libdir=lib", "-Dtests=disabled", "-Dbuildtype=plain",
           "-Dportable=true"]
FILES = ["bin/throng", "bin/throng-editor", "include/throng.h", "lib/libthrong.so.1",
         "lib/pkgconfig/throng.pc", "share/throng/examples/plaza.throng",
         "share/throng/throng.schema.json", "share/bash-completion/completions/throng",
         "share/locale/de/LC_MESSAGES/throng.mo", "share/doc/throng/first-shot.md"]


def call(*words):
    done = subprocess.run([str(word) for word in words], text=True, capture_output=True)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


class Installed(Case):
    home = None

    @classmethod
    def install(cls):
        cls.home = tempfile.TemporaryDirectory(prefix="throng-install-")
        top = Path(cls.home.name)
        source, build, cls.prefix = top / "source", top / "build", top / "my tools"
        call("git", "clone", "--quiet", SOURCE, source)
        call("meson", "setup", build, source, *OPTIONS)
        call("meson", "compile", "-C", build)
        cls.package = call(source / "tools/package.sh", build, top).strip()
        cls.tarball = subprocess.run([source / "tools/tarball.sh", build, top], text=True,
                                     capture_output=True)
        call("meson", "configure", build, f"--prefix={cls.prefix}", "--libdir=lib")
        call("meson", "install", "-C", build)
        call("meson", "configure", build, "-Deditor=disabled")
        cls.plan_without_editor = call("ninja", "-C", build, "build.ninja") + \
            (build / "build.ninja").read_text()
        shutil.rmtree(source)
        shutil.rmtree(build)
        cls.ready = True

    def setUp(self):
        super().setUp()
        if not (SOURCE / ".git").exists():
            self.skipTest("the source is not a git checkout")
        if not self.home:
            self.install()
        self.assertTrue(getattr(self, "ready", False), "the installation failed")

    def one(self, pattern):
        found = list(self.prefix.glob(pattern))
        self.assertEqual(len(found), 1, pattern)
        return found[0]

    def test_an_example_bakes_from_another_folder(self):
        self.run_program(self.prefix / "bin/throng", "bake", "-o", "a.glb", "--set", "duration=1",
                         self.prefix / "share/throng/examples/plaza.throng")
        self.assertGreater((self.folder / "a.glb").stat().st_size, 100000)

    def test_the_prefix_and_the_package_hold_everything(self):
        packaged = call("dpkg-deb", "--contents", self.package)
        found = [self.one(pattern).relative_to(self.prefix) for pattern in
                 ("share/throng/blender/**/__init__.py", "share/icons/hicolor/scalable/apps/*.svg")]
        for name in FILES + found:
            self.assertTrue((self.prefix / name).exists(), name)
            self.assertIn(f"./usr/{name}", packaged)
        depends = call("dpkg-deb", "--field", self.package, "Depends")
        for name in "libassimp", "libgtk-4-1", "pocl-opencl-icd":
            self.assertIn(name, depends)

    def test_the_tarball_runs_on_its_own_libraries_and_asks_for_a_driver(self):
        self.assertEqual(self.tarball.returncode, 0, self.tarball.stderr)
        if platform.libc_ver()[1] == "2.36":  # Debian 12, on which it needs no new symbols
            self.assertNotIn("tarball.sh:", self.tarball.stderr)
        call("tar", "-xf", self.tarball.stdout.strip(), "-C", self.folder, "--strip-components=1")
        for program in "bin/throng", "lib/libthrong.so.1":
            outside = [line.split(".")[0].strip() for line in
                       call("ldd", self.folder / program).splitlines()
                       if "=>" in line and str(self.folder) not in line]
            self.assertLessEqual(set(outside), {"libc", "libm", "libdl", "libstdc++", "libgcc_s"})
        bake = ["bin/throng", "bake", "share/throng/examples/plaza.throng", "-o", "a.glb",
                "--set", "duration=0.2"]
        self.run_program(*bake)
        (self.folder / "none").mkdir()
        refused = self.run_program(*bake, env={"OCL_ICD_VENDORS": "none"}, status=1)
        self.assertIn("install pocl", refused.stderr)

    def test_desktop_data_pass_their_validators(self):
        self.assertEqual(call("desktop-file-validate", self.one("share/applications/*")), "")
        self.assertIn("<id>org.throng.Editor</id>", self.one("share/metainfo/*").read_text())
        shutil.copytree(self.prefix / "share/mime/packages", self.folder / "mime/packages")
        call("update-mime-database", self.folder / "mime")
        self.assertIn("*.throng", (self.folder / "mime/globs2").read_text())

    def test_the_man_page_and_the_completion_know_the_options(self):
        page = self.run_program("groff", "-man", "-Tascii", "-P-cbou", "-ww",
                                self.one("share/man/man1/throng.1"))
        self.assertEqual(page.stderr, "")
        self.assertIn("--tracks-fps", page.stdout)
        script = ('source "$1"; COMP_WORDS=(throng bake --tracks-f); COMP_CWORD=2;'
                  '_throng "$2" --tracks-f bake; echo "${COMPREPLY[*]}";'
                  'COMP_CWORD=1; _throng "$2" si throng; echo "${COMPREPLY[*]}"')
        offered = call("bash", "-c", script, "bash", self.one("share/bash-completion/*/throng"),
                       self.prefix / "bin/throng")
        self.assertEqual(offered.split(), ["--tracks-fps", "simulate"])

    def test_the_installed_program_speaks_german(self):
        done = self.run_program(self.prefix / "bin/throng", "--help",
                                env=self.german_locale())
        self.assertIn("Aufruf:", done.stdout)

    def test_the_command_line_needs_no_gtk(self):
        self.assertNotIn("gtk", call("ldd", self.prefix / "bin/throng"))
        self.assertIn("build throng:", self.plan_without_editor)
        self.assertNotIn("gtk-4", self.plan_without_editor)

    def test_the_library_exports_its_header_and_nothing_else(self):
        symbols = call("nm", "-D", "--defined-only", "--without-symbol-versions",
                       self.prefix / "lib/libthrong.so.1").splitlines()
        names = [line.split()[2] for line in symbols if line.split()[1] != "A"]
        header = (self.prefix / "include/throng.h").read_text()
        self.assertGreater(len(names), 15)
        for name in names:
            self.assertTrue(name.startswith("thr_") and f"{name}(" in header, name)

    def test_the_library_example_builds_and_runs(self):
        flags = self.run_program("pkg-config", "--cflags", "--libs", "throng",
                                 env={"PKG_CONFIG_PATH": str(self.prefix / "lib/pkgconfig")})
        self.run_program("cc", "-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic",
                         self.prefix / "share/throng/examples/library.c",
                         *shlex.split(flags.stdout))
        done = self.run_program("./a.out", env={"LD_LIBRARY_PATH": str(self.prefix / "lib")})
        self.assertEqual(done.stderr, "")
        out, back = [line.replace(",", "").split() for line in done.stdout.splitlines()]
        self.assertGreater(float(out[3]), 7)
        self.assertLess(abs(float(back[3]) - 2) + abs(float(back[4]) - 2), 0.8)
        self.assertEqual(back[5], "Hips")
        self.assertTrue(0.8 < float(back[6]) < 1.15)


if __name__ == "__main__":
    main()
