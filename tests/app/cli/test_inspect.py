"""`throng inspect` on models, takes, sets and scenes."""
from harness import SHARED, Case, main, needs_shared

WALKER = {"throng": 1, "duration": 5,
          "groups": [{"name": "one", "agents": [{"at": [0, 0], "to": [20, 0], "speed": 1.3}]}]}


class Inspect(Case):
    def test_our_own_exports_come_back_as_characters(self):
        scene = self.write_scene(WALKER)
        for name in "walker.glb", "walker.fbx":
            self.throng("bake", scene, "-o", name)
            found, = self.summary("inspect", name)["characters"]
            self.assertTrue(found["bones"]["left_shin"].endswith("LeftLeg"))
            self.assertAlmostEqual(found["height"], 1.72, delta=0.25)
            speeds = [clip["speed"] for clip in found["takes"][0]["clips"]
                      if clip["state"] == "walk_forward"]
            self.assertAlmostEqual(max(speeds), 1.3, delta=0.1)

        # What it prints can be pasted into a scene.
        character = {"name": "copy", "model": name, "bones": found["bones"]}
        again = self.summary("inspect", self.write_scene({"throng": 1, "characters": [character]}))
        self.assertEqual(again["characters"][0]["bones"], found["bones"])
        self.assertEqual(again["warnings"], [])

    def test_a_set_gets_its_axis_guessed(self):
        (self.folder / "yard.obj").write_text("v 0 0 1\nv 8 0 1\nv 8 5 1\nv 0 5 1\nf 1 2 3 4\n")
        ground = self.summary("inspect", "yard.obj")["ground"]
        self.assertEqual((ground["up"], ground["high"]), ("z", [8, 5, 1]))
        self.assertAlmostEqual(ground["walkable_area"], 40, delta=1)
        doubled = self.summary("inspect", "yard.obj", "--set", "ground.scale=2")["ground"]
        self.assertAlmostEqual(doubled["walkable_area"], 160, delta=2)

    def test_a_bad_file_gets_one_line(self):
        (self.folder / "cut.glb").write_bytes(b"glTF\2\0\0\0")
        said = self.throng("inspect", "cut.glb", status=1).stderr
        self.assertRegex(said, r"\Athrong: cut.glb cannot be read .*export it again.*\n\Z")

    @needs_shared
    def test_spare_props_are_hidden_and_takes_explained(self):
        knight = SHARED / "assets/characters/kaykit-knight/Knight.glb"
        found, = self.summary("inspect", knight)["characters"]
        shown = {mesh["name"] for mesh in found["meshes"] if mesh["prop"] and not mesh["hidden"]}
        self.assertEqual(shown, {"1H_Sword", "Badge_Shield", "Knight_Helmet", "Knight_Cape"})
        reasons = {take["name"]: take.get("reason") for take in found["takes"]}
        self.assertIsNone(reasons["Walking_A"])
        self.assertIsNone(reasons["Walking_Backwards"])
        self.assertIn("on the spot", reasons["Jump_Full_Long"])


if __name__ == "__main__":
    main()
