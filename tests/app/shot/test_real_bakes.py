"""Whole bakes of real input, read back by the Khronos validator and the Autodesk FBX SDK."""
from harness import SHARED, SOURCE, Case, main, needs_shared

ASSETS = SHARED / "assets"


@needs_shared
class RealBakes(Case):
    def check_bake(self, agents, *words, names=("crowd.glb", "crowd.fbx")):
        for name in names:
            with self.subTest(name):
                self.throng("bake", *words, "-o", name)
                figures = self.shared_tool("check-export", name)
                self.assertEqual(figures["agents"], agents)
                # The limits for walking that README.md and docs/animation.md promise.
                self.assertGreaterEqual(figures["support"], 0.97)
                self.assertLess(figures["slide_cm_s"], 2)
                self.assertLessEqual(figures["pop_p999"], 70)

    def test_the_demo(self):
        self.check_bake(30, SOURCE / "data/examples/street.throng", "--agents", "20-49")

    def test_a_real_character_with_raw_takes(self):
        model = ASSETS / "characters/quaternius-ual/AnimationLibrary_Godot_Standard.gltf"
        self.check_bake(12, self.write_scene({
            "duration": 8,
            "areas": [{"name": "square", "outline": [[0, 0], [9, 0], [9, 9], [0, 9]]}],
            "characters": [{"name": "hero", "model": str(model),
                            "clips": [str(ASSETS / "mocap-cmu/*.bvh")]}],
            "groups": [{"count": 12, "from": "square", "to": "square", "on_arrival": "stay",
                        "character": "hero"}]}))

    def test_measured_people(self):
        tracks = ASSETS / "trajectories/traj_UNI_CORR_500_01.txt"
        self.check_bake(148, "--tracks", tracks, names=["crowd.glb"])
        # The SDK is slow, so it reads every fifteenth of them.
        self.check_bake(10, "--tracks", tracks, "--agents", "1-148x15", names=["crowd.fbx"])


if __name__ == "__main__":
    main()
