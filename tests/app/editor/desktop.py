"""A private X display with the editor on it, worked by real pointer and key events.

Nothing here waits for a fixed time: each step waits until its effect can be seen.
"""
import json
import os
import subprocess
import time

import numpy
from harness import BUILD, Case

WIDTH, HEIGHT = 1280, 720
PATIENCE = 180


class EditorCase(Case):
    """A case with a display and a home folder of its own. Any complaint of GTK's fails it."""

    def setUp(self):
        super().setUp()
        reader, writer = os.pipe()
        self.launch(["Xvfb", "-displayfd", str(writer), "-nolisten", "tcp", "-noreset",
                     "-fbdir", self.folder, "-screen", "0", f"{WIDTH}x{HEIGHT}x24"],
                    pass_fds=[writer], stderr=subprocess.DEVNULL)
        os.close(writer)
        with os.fdopen(reader) as number:
            display = ":" + number.readline().strip()
        settings = self.folder / "config/gtk-4.0/settings.ini"
        settings.parent.mkdir(parents=True)
        settings.write_text("[Settings]\ngtk-enable-animations=false\ngtk-cursor-blink=false\n")
        self.env = {
            "DISPLAY": display, "GDK_BACKEND": "x11", "HOME": str(self.folder),
            "XDG_CONFIG_HOME": str(self.folder / "config"),
            "XDG_STATE_HOME": str(self.folder / "state"),
            "XDG_DATA_HOME": str(self.folder / "data"),
            "XDG_CACHE_HOME": os.environ.get("XDG_CACHE_HOME", str(BUILD / "test-cache")),
            "DBUS_SESSION_BUS_ADDRESS": "disabled:", "GSETTINGS_BACKEND": "memory",
            "GTK_A11Y": "none", "GIO_USE_VFS": "local",
            # Memory that is used after it has been freed then shows.
            "G_SLICE": "always-malloc", "MALLOC_PERTURB_": "165",
        }
        self.log = self.folder / "editor.log"
        self.editor = None

    def tearDown(self):
        # libadwaita 1.7 measures a label of its own message dialog wrongly.
        log = self.log.read_text(errors="replace")
        self.assertNotRegex(log, "CRITICAL|WARNING(?!.*Trying to measure GtkLabel)|ERROR")

    def launch(self, words, **options):
        process = subprocess.Popen(words, **options)
        self.addCleanup(process.wait)
        self.addCleanup(process.terminate)
        return process

    def start(self, *words, title="^Throng$"):
        with self.log.open("a") as log:
            self.editor = self.launch([BUILD / "throng-editor", *words], cwd=self.folder,
                                      env={**os.environ, **self.env}, stderr=log)
        self.focus(title)

    def quit(self):
        self.keys("ctrl+q")
        self.wait_for_exit()

    def wait_for_exit(self):
        self.assertEqual(self.editor.wait(PATIENCE), 0)

    def wait_until(self, condition, what):
        """The first true value that `condition` gives."""
        deadline = time.monotonic() + PATIENCE
        while not (value := condition()):
            log = self.log.read_text(errors="replace")
            self.assertIsNone(self.editor.poll(), f"the editor ended before {what}\n{log}")
            self.assertLess(time.monotonic(), deadline, f"waited in vain for {what}\n{log}")
            time.sleep(0.05)
        return value

    def xdotool(self, *words):
        return subprocess.run(["xdotool", *map(str, words)], env={**os.environ, **self.env},
                              capture_output=True, text=True).stdout.split()

    def windows(self, title):
        return self.xdotool("search", "--onlyvisible", "--name", title)

    def focus(self, title):
        """There is no window manager to hand the keyboard to a new window."""
        window = self.wait_until(lambda: self.windows(title), f"a window called {title}")[-1]
        self.xdotool("windowfocus", "--sync", window)

    def press_until(self, key, condition, what):
        """For a key that does nothing until something unseen is ready."""
        def pressed_enough():
            self.keys(key)
            deadline = time.monotonic() + 2
            while not condition() and time.monotonic() < deadline:
                time.sleep(0.05)
            return condition()
        self.wait_until(pressed_enough, what)

    def keys(self, *keys):
        self.xdotool("key", *keys)

    def type(self, text):
        self.xdotool("type", text)

    def click(self, x, y):
        self.xdotool("mousemove", x, y, "click", 1)

    def drag(self, *points):
        words = ["mousemove", *points[0], "mousedown", 1]
        for point in points[1:]:
            words += ["mousemove", *point]
        self.xdotool(*words, "mouseup", 1)

    def screen(self):
        """Rows of pixels as blue, green, red and a spare byte, from the end of Xvfb's dump."""
        dump = (self.folder / "Xvfb_screen0").read_bytes()[-WIDTH * HEIGHT * 4:]
        return numpy.frombuffer(dump, numpy.uint8).reshape(HEIGHT, WIDTH, 4).astype(int)

    def drafts(self):
        scenes = []
        for path in (self.folder / "state/throng/drafts").glob("*.draft"):
            try:
                scenes.append(json.loads(path.read_text())["scene"])
            except FileNotFoundError:
                pass
        return scenes

    def wait_for_draft(self, condition, what):
        """The unsaved scene, once it meets the condition."""
        return self.wait_until(lambda: next(filter(condition, self.drafts()), None), what)
