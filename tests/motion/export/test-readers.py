"""Exports as other people's software reads them."""
import numpy

from exports import POSTER, ExportCase, needs_blender, png
from harness import SHARED, main, needs_shared


class Readers(ExportCase):
    @needs_blender
    def test_blender_sees_awkward_agents_at_every_frame_rate(self):
        request, expected = [], []
        for fps, first in [(24, 0), (24000 / 1001, 1001), (25, 3), (30000 / 1001, 0), (60, 50),
                           (12.5, 0)]:
            last = first + 30
            frames = list(range(first, last + 1))
            extensions = [".gltf" if fps == 25 else ".glb", ".fbx"]
            files = [f"at {fps:.2f} 100% é{extension}" for extension in extensions]
            truth = self.write_acrobats(fps, first, last, frames, files)
            request += [{"file": file, "fps": fps, "frames": frames} for file in files]
            expected += [(truth, fps, first, last)] * len(files)
        for entry, seen, expectation in zip(request, self.blender_sees(request), expected):
            with self.subTest(entry["file"]):
                self.check_seen(seen, *expectation)
                numpy.testing.assert_allclose(seen["colours"]["troupe_1"],
                                              [[0.5, 0.25, 0], [1, 0, 0]], atol=0.01)
                numpy.testing.assert_allclose(seen["colours"]["cameo_12"],
                                              [[0, 0.25, 0.5], [1, 0, 0]], atol=0.01)

    @needs_blender
    def test_blender_sees_the_poses_of_a_baked_crowd(self):
        self.write_walkers(30)
        frames = [10, 29, 30, 47, 68, 90, 91, 110]
        truth = self.truth(frames, "scene", "scene.throng", "walk.csv")
        self.assertEqual({name: len(poses) for name, poses in truth.items()},
                         {"walkers_0": 8, "walkers_1": 6, "l'invité_0": 6})
        request = [{"file": file, "fps": 30, "frames": frames} for file in ("a.glb", "a.fbx")]
        for entry in request:
            self.bake_walkers(entry["file"], "--frames", "10-110")
        for entry, seen in zip(request, self.blender_sees(request)):
            with self.subTest(entry["file"]):
                self.check_seen(seen, truth, 30, 10, 110)
                height = numpy.ptp(seen["agents"]["walkers_0"]["47"]["vertices"], axis=0)[2]
                self.assertAlmostEqual(height, 1.75, delta=0.25)

    def check_with_khronos_and_autodesk(self, stem):
        """Both must accept their file and find the same motion in it."""
        khronos = self.shared_tool("check-export", stem + ".glb")
        autodesk = self.shared_tool("check-export", stem + ".fbx")
        # That one is measured from the top node, and the SDK puts one of its own above ours.
        del khronos["lowest_cm"]
        for figure, value in khronos.items():
            self.assertAlmostEqual(autodesk[figure], value, delta=0.02 + 0.02 * abs(value),
                                   msg=figure)
        return khronos

    @needs_shared
    def test_khronos_and_autodesk_read_awkward_agents(self):
        self.write_acrobats(24, 0, 72, [0], ["show.glb", "show.fbx"])
        figures = self.check_with_khronos_and_autodesk("show")
        self.assertEqual((figures["agents"], figures["seconds"]), (4, 3))
        unpacked_by_the_sdk = [path.read_bytes() for path in self.folder.glob("show.fbm/*")]
        self.assertEqual(unpacked_by_the_sdk, [png(POSTER)])

    @needs_shared
    @needs_blender
    def test_imported_characters_survive_both_formats(self):
        models = ["quaternius-male-casual/Male_Casual.fbx", "cesium-man/cesium_man.gltf"]
        self.write_walkers(24, [SHARED / "assets/characters" / model for model in models])
        truth = self.truth([30, 80], "scene", "scene.throng", "walk.csv")
        request = [{"file": file, "fps": 24, "frames": [30, 80]} for file in ("a.glb", "a.fbx")]
        for entry in request:
            self.bake_walkers(entry["file"])
        for seen in self.blender_sees(request):
            self.check_seen(seen, truth, 24, 0, 96)
        self.check_with_khronos_and_autodesk("a")


main()
