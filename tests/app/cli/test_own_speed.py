"""A group that names no speed goes at that of its character's walk, by every way in."""
import csv
import ctypes
import unittest

from harness import BUILD, SANITIZED, Case, main

SCENE = {"throng": 1, "duration": 8, "characters": [{"name": "old", "clips": ["walk.glb"]}],
         "groups": [{"name": "g", "character": "old", "agents": [{"at": [0, 0], "to": [40, 0]}]}]}


class OwnSpeed(Case):
    def make_take(self, speed):
        actor = {"name": "one", "agents": [{"at": [0, 0], "to": [20, 0], "speed": speed}]}
        scene = self.write_scene({"throng": 1, "duration": 6, "groups": [actor]}, "actor.throng")
        self.throng("bake", scene, "-o", "walk.glb")

    def simulated_distance(self, scene):
        self.throng("simulate", scene, "-o", "tracks.csv")
        lines = (self.folder / "tracks.csv").read_text().splitlines()
        return float(list(csv.DictReader(line for line in lines if line[0] != "#"))[-1]["x"])

    def test_the_commands_say_so_and_know_stale_tracks(self):
        self.make_take(0.6)
        scene = self.write_scene(SCENE)
        self.assertAlmostEqual(self.simulated_distance(scene) / 8, 0.6, delta=0.15)
        for words in ["check"], ["simulate", "-o", "a.tracks"], ["bake", "-o", "a.glb"]:
            notes = self.summary(words[0], scene, *words[1:])["notes"]
            said = [note["message"] for note in notes if note["place"] == "groups[0].speed"]
            self.assertEqual(len(said), 1, words)
            self.assertRegex(said[0], r'"old" goes at the 0\.\d\d m/s')
        again = ("bake", scene, "--tracks", "a.tracks", "-o", "b.glb")
        self.assertEqual(self.summary(*again)["warnings"], [])
        self.make_take(0.85)
        self.assertIn("stale", self.summary(*again)["warnings"][0]["message"])

    def test_a_radius_follows_the_size_unless_it_is_given(self):
        groups = [{"character": "giant", "agents": [{"at": [0, 0]}]},
                  {"character": "giant", "radius": 0.2, "agents": [{"at": [5, 0]}]},
                  {"character": "adult", "agents": [{"at": [9, 0]}]}]
        characters = [{"name": "giant", "height": 4}, {"name": "adult", "height": 1.8}]
        scene = self.write_scene({"throng": 1, "characters": characters, "groups": groups})
        said = [note for note in self.summary("check", scene)["notes"]
                if note["place"].endswith(".radius")]
        self.assertEqual([note["place"] for note in said], ["groups[0].radius"])
        self.assertRegex(said[0]["message"], r"0\.[45]\d m")

    @unittest.skipIf(SANITIZED, "Python cannot load a sanitized library")
    def test_the_library_goes_as_far(self):
        self.make_take(0.6)
        scene = self.write_scene(SCENE)
        library = ctypes.CDLL(str(BUILD / "app/library/libthrong.so"))
        library.thr_setup_load.restype = library.thr_sim_new.restype = ctypes.c_void_p
        setup = ctypes.c_void_p(library.thr_setup_load(bytes(scene), None))
        sim = ctypes.c_void_p(library.thr_sim_new(setup, None, 0, 0, None))
        for _ in range(8 * 24):
            library.thr_sim_step(sim, None)
        state = (ctypes.c_double * 16)()  # a ThrAgentState begins with x
        library.thr_sim_agent(sim, 0, state)
        self.assertAlmostEqual(state[0], self.simulated_distance(scene), delta=0.05)
        library.thr_sim_free(sim)
        library.thr_setup_free(setup)


if __name__ == "__main__":
    main()
