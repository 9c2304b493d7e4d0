"""The editor in a real window, worked as an artist would work it."""
import csv
import json
import struct

from desktop import EditorCase
from harness import main

# Where things are in a window of 1280 x 720.
RULER_LINE, RULER_LEFT, RULER_RIGHT = 700, 240, 970
NUMBERS_LINE = 658
GATE_LINE = 706
ADD_STEP = 1246, 151
STEP_GRIPS = (998, 175), (998, 211)
SLIDER, BESIDE_SLIDER = (330, 930, slice(0, 3)), (330, 890, slice(0, 3))
VIEW = slice(170, 500), slice(300, 900)

YARD = {
    "throng": 1, "duration": 2, "studio": {"shot": 12},
    "areas": [{"name": "west", "outline": [[0, 0], [4, 0], [4, 4], [0, 4]]}],
    "groups": [{"name": "folk", "count": 3, "from": "west"}],
}


def agents_in(path):
    data = path.read_bytes()
    length, = struct.unpack_from("<I", data, 12)
    gltf = json.loads(data[20:20 + length])
    tops = [gltf["nodes"][node] for node in gltf["scenes"][0]["nodes"]]
    return [node["name"] for node in tops if "children" in node]


class Window(EditorCase):
    def playhead(self):
        """How far along the timeline the blue line of the current frame is, in pixels."""
        row = self.screen()[RULER_LINE, RULER_LEFT:RULER_RIGHT]
        return int((row[:, 0] - row[:, 2]).argmax())

    def new_scene(self):
        self.start()
        self.keys("ctrl+n")
        self.focus("^Untitled")
        self.wait_for_view()

    def wait_for_view(self):
        self.wait_until(lambda: self.playhead() > 0, "the timeline")

    def draw_building(self):
        self.keys("b")
        self.drag((520, 180), (580, 220), (680, 270))
        self.wait_for_draft(lambda scene: scene.get("buildings"), "a building")

    def save_as(self, name):
        self.keys("ctrl+s")
        self.focus("^Save Scene$")
        self.keys("ctrl+a")
        self.type(name)
        self.press_until("Return", (self.folder / name).exists, "the saved scene")
        self.focus(f"^{name}")
        return json.loads((self.folder / name).read_text())

    def play_and_scrub_back(self):
        self.wait_until(lambda: self.playhead() > 200, "the shot to play")
        self.keys("space")
        self.drag((700, NUMBERS_LINE), (800, NUMBERS_LINE))
        self.wait_until(lambda: abs(RULER_LEFT + self.playhead() - 800) < 4, "a late frame")
        late = self.screen()[VIEW]
        self.drag((800, NUMBERS_LINE), (500, NUMBERS_LINE), (270, NUMBERS_LINE))
        self.wait_until(lambda: abs(RULER_LEFT + self.playhead() - 270) < 4, "an early frame")
        self.wait_until(lambda: (abs(self.screen()[VIEW] - late).max(axis=2) > 40).sum() > 100,
                        "the crowd to go back")

    def test_a_first_shot_from_nothing_to_the_export(self):
        self.new_scene()
        self.draw_building()
        self.keys("t")
        self.click(600, 220)
        self.keys("p")
        for point in (350, 460), (520, 350), (700, 420), (860, 300):
            self.click(*point)
        self.keys("Return")
        self.wait_for_draft(lambda scene: scene.get("paths"), "a path")
        self.keys("c")
        whole = self.wait_for_draft(lambda scene: scene.get("groups"), "a crowd")
        self.play_and_scrub_back()

        self.keys("ctrl+z", "ctrl+z")
        self.wait_for_draft(lambda scene: "paths" not in scene and "groups" not in scene, "undoing")
        self.keys("ctrl+shift+z", "ctrl+shift+z")
        self.wait_for_draft(lambda scene: scene == whole, "redoing")

        scene = self.save_as("first.throng")
        self.assertEqual(scene, whole)
        (building,), (path,), (group,) = scene["buildings"], scene["paths"], scene["groups"]
        self.assertEqual((len(building["outline"]), building["tags"]), (4, ["dining"]))
        self.assertEqual((len(path["points"]), group["path"]), (4, path["name"]))

        self.keys("ctrl+e")
        self.focus("^Export$")
        self.keys("Return")
        exported = self.folder / "first.glb"
        self.wait_until(exported.exists, "the export")
        self.assertEqual(len(agents_in(exported)), group["count"])
        self.throng("bake", "first.throng", "-o", "baked.glb")
        self.assertTrue(exported.read_bytes() == (self.folder / "baked.glb").read_bytes())
        self.focus("^first.throng")
        self.quit()
        self.assertEqual(self.drafts(), [])

    def test_work_outlives_a_killed_editor(self):
        self.new_scene()
        self.draw_building()
        drawn, = self.drafts()
        self.editor.kill()
        self.editor.wait()

        self.start()
        self.press_until("alt+r", lambda: self.windows("Untitled"), "the recovered scene")
        self.wait_for_view()
        self.assertEqual(self.save_as("rescued.throng"), drawn)
        self.quit()
        self.assertEqual(self.drafts(), [])

    def test_a_rename_is_followed_and_closing_asks(self):
        name = '<b>"West" & Co'
        path = self.write_scene(YARD, "yard.throng")
        self.start(path, title="^yard.throng")
        self.wait_for_view()
        self.keys("ctrl+a", "F2")
        self.type(name)
        self.keys("Return")
        self.wait_for_draft(lambda scene: scene["groups"][0]["from"] == name, "the new name")
        self.editor.kill()
        self.editor.wait()

        self.start(path, title="^Recover Unsaved Work")
        self.keys("Return")
        self.focus("yard.throng")
        self.keys("ctrl+w")
        self.focus("^Save Changes")
        self.assertEqual(json.loads(path.read_text()), YARD)
        self.keys("Return")
        self.wait_for_exit()
        saved = json.loads(path.read_text())
        self.assertEqual((saved["areas"][0]["name"], saved["studio"]), (name, YARD["studio"]))
        self.assertEqual(self.drafts(), [])

    def test_a_copy_is_pasted_in_another_window_and_discarded_with_it(self):
        self.start(self.write_scene(YARD, "yard.throng"), title="^yard.throng")
        self.wait_for_view()
        self.keys("ctrl+a", "ctrl+c", "ctrl+n")
        self.focus("^Untitled")
        self.keys("ctrl+v")
        self.wait_for_draft(lambda scene: scene.get("areas") == YARD["areas"], "the pasted area")
        self.keys("ctrl+w")
        self.focus("^Save Changes")
        self.keys("alt+d")
        self.wait_until(lambda: not self.drafts(), "the draft to go")
        self.focus("^yard.throng")
        self.quit()

    def test_a_deck_is_drawn_on_and_cut_away(self):
        corners = [(-1, 1), (1, 1), (1, -1), (-1, -1)]
        (self.folder / "set.obj").write_text("".join(
            f"v {x * half} {z} {y * half}\n" for half, z in ((10, 0), (5, 3)) for x, y in corners)
            + "f 1 2 3 4\nf 5 6 7 8\n")
        self.start(self.write_scene({"throng": 1, "ground": {"mesh": "set.obj"}}, "deck.throng"),
                   title="^deck.throng")
        self.wait_until(lambda: self.screen()[BESIDE_SLIDER].max() > 140, "the viewport")
        self.wait_until(lambda: self.screen()[SLIDER].max() < 140, "the slider")
        self.keys("1", "a")
        self.drag((580, 310), (600, 330), (630, 360))
        self.wait_for_draft(lambda scene: scene.get("areas"), "an area on the deck")
        self.keys("Page_Down")
        self.drag((580, 310), (600, 330), (630, 360))
        scene = self.wait_for_draft(lambda scene: len(scene["areas"]) == 2, "one under it")
        self.assertEqual([area.get("z") for area in scene["areas"]], [3, None])

    def add_step(self, typed, count):
        panel = self.screen()[160:600, 1000:1270]
        self.click(*ADD_STEP)
        self.wait_until(lambda: (self.screen()[160:600, 1000:1270] != panel).mean() > 0.1, "verbs")
        self.type(typed)
        self.keys("Return")
        self.wait_for_draft(lambda scene: len(scene["groups"][0].get("script", [])) == count, typed)

    def wait_for_script(self, *steps):
        self.wait_for_draft(lambda scene: scene["groups"][0]["script"] == list(steps), steps)

    def test_a_crossing_with_lights_from_nothing(self):
        self.new_scene()
        self.keys("y")
        self.drag((605, 560), (605, 300), (605, 158))
        self.wait_for_draft(lambda scene: scene.get("surfaces"), "a road")
        # The kinds are on a dark bar, under one or two rows of tools.
        self.click(347, 96 + int((self.screen()[80:160, 312, :3].max(axis=1) < 90).argmax()))
        self.drag((546, 339), (600, 339), (664, 339))
        self.keys("a")
        for left in 700, 460:
            self.drag((left, 300), (left + 25, 340), (left + 50, 380))
        self.keys("c", "space", "Escape")
        self.wait_for_draft(lambda scene: scene.get("groups"), "a crowd")

        self.add_step("leave", 1)
        self.add_step("go", 2)
        self.click(725, 340)
        self.wait_for_script({"go": "Area 1"}, {"leave": True})
        self.add_step("wait", 3)
        self.click(1120, 241)
        self.keys("ctrl+a")
        self.type("12f")
        self.keys("Return")
        self.wait_for_script({"go": "Area 1"}, {"wait": {"mean": 0.5}}, {"leave": True})
        self.drag(STEP_GRIPS[1], (998, 195), STEP_GRIPS[0])
        self.wait_for_script({"wait": {"mean": 0.5}}, {"go": "Area 1"}, {"leave": True})

        self.keys("shift+w")
        self.drag((553, 390), (553, 340), (553, 290))
        self.wait_for_draft(lambda scene: scene.get("gates"), "the lights")
        self.drag((700, GATE_LINE), (680, GATE_LINE), (664, GATE_LINE))
        self.wait_for_draft(lambda scene: abs(scene["gates"][0]["open"][0][0] - 7) < 0.1, "7 s")
        scene = self.save_as("crossing.throng")
        gate, = scene["gates"]
        (opens, closes), = gate["open"]
        self.assertEqual((round(closes - opens, 2), gate["period"], gate["holds"]), (8, 16, "left"))
        self.assertEqual([x for x, _ in gate["points"]], [-3.5, -3.5])
        self.quit()

        self.throng("simulate", "crossing.throng", "--set", "duration=40", "-o", "crossing.csv")
        crossed, last = {}, {}
        with (self.folder / "crossing.csv").open() as rows:
            for row in csv.DictReader(rows):
                last[row["id"]] = float(row["x"])
                if float(row["x"]) > -3.5:
                    crossed.setdefault(row["id"], int(row["frame"]) / 24)
        self.assertEqual(len(crossed), scene["groups"][0]["count"])
        self.assertTrue(opens <= min(crossed.values()) < 8.5, crossed)
        self.assertTrue(all(opens <= time % 16 <= closes for time in crossed.values()), crossed)
        edge = min(x for x, _ in scene["areas"][0]["outline"])
        self.assertGreater(min(last.values()), edge - 0.2)


if __name__ == "__main__":
    main()
