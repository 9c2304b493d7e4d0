"""What versions of Assimp read differently, and Throng must not."""
import struct

import numpy

from assets import AssetCase, Gltf
from harness import main


def hopping_panel(interpolation):
    gltf = Gltf()
    gltf.json["nodes"] = [{"name": "body", "children": [1]}, {"name": "panel", "mesh": 0}]
    values = numpy.array([[0, 0, 0], [0, 0.3, 0], [0, 0, 0]], "f4")
    if interpolation == "CUBICSPLINE":
        tangents = numpy.full_like(values, 5)
        values = numpy.hstack([tangents, values, tangents]).reshape(-1, 3)
    times = gltf.accessor(numpy.array([0, 0.5, 1], "f4"), min=[0], max=[1])
    gltf.add("animations", {
        "name": "idle", "channels": [{"sampler": 0, "target": {"node": 1, "path": "translation"}}],
        "samplers": [{"input": times, "output": gltf.accessor(values),
                      "interpolation": interpolation}]})
    return gltf


def declare(fbx, name, number):
    """Changes an integer of the global settings."""
    at = fbx.index(b"I", fbx.index(b"Integer", fbx.index(name.encode() + b"S")) + 1) + 1
    return fbx[:at] + struct.pack("<i", number) + fbx[at + 4:]


class Versions(AssetCase):
    def test_the_tangents_of_cubic_keys_are_not_taken_for_values(self):
        baked = []
        for interpolation in "LINEAR", "CUBICSPLINE":
            (self.folder / "model.glb").write_bytes(hopping_panel(interpolation).bytes())
            self.write_cast("model.glb")
            baked.append(self.bake("out.glb", "--frames", "0-24", "--key-error", 0))
        heights = [baked[0].values(sampler["output"])[:, 1]
                   for sampler in baked[0].json["animations"][0]["samplers"]]
        self.assertGreater(max(numpy.ptp(each) for each in heights), 0.2)
        self.assertEqual(baked[0].buffer, baked[1].buffer)

    def test_the_scene_and_not_an_fbx_file_says_which_way_is_up(self):
        walker = [{"agents": [{"at": [1, 1], "to": [9, 1]}]}]
        self.write_scene({"throng": 1, "duration": 10, "groups": walker,
                          "ground": {"outline": [[0, 0], [10, 0], [10, 4], [0, 4]]}})
        self.throng("bake", "scene.throng", "--frames", "0-0", "--with-set", "--split",
                    "-o", "a.fbx")
        fbx = (self.folder / "a/set.fbx").read_bytes()
        (self.folder / "set.fbx").write_bytes(declare(declare(fbx, "UpAxis", 2), "FrontAxis", 1))
        self.write_scene({"throng": 1, "duration": 10, "groups": walker,
                          "ground": {"mesh": "set.fbx", "up": "y", "scale": 0.01}})
        self.assertEqual(self.summary("simulate", "scene.throng")["simulation"]["arrived"], 1)


main()
