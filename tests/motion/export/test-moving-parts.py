"""The steps of an escalator, as animated nodes of the exports."""
import json
import struct

import numpy

from exports import ExportCase
from harness import main

FPS, FIRST, LAST, START = 24, 10, 90, 1000
TREAD, CURVE, RUN, RISE = 0.4, 0.6, 4, 3
SLOPE = RISE / (RUN - CURVE)
SPEED = 0.5 / numpy.hypot(1, SLOPE)  # on the plan


def read_glb(path):
    """The document, and for each animated node the times and values of its channels."""
    data = path.read_bytes()
    size, = struct.unpack_from("<I", data, 12)
    document, buffer = json.loads(data[20:20 + size]), data[28 + size:]

    def numbers(index):
        accessor = document["accessors"][index]
        start = document["bufferViews"][accessor["bufferView"]].get("byteOffset", 0)
        width = {"SCALAR": 1, "VEC3": 3, "VEC4": 4}[accessor["type"]]
        return numpy.frombuffer(buffer, "<f4", accessor["count"] * width,
                                start + accessor.get("byteOffset", 0)).reshape(-1, width)

    animation, = document["animations"]
    nodes = {}
    for channel in animation["channels"]:
        sampler, target = animation["samplers"][channel["sampler"]], channel["target"]
        nodes.setdefault(document["nodes"][target["node"]]["name"], {})[target["path"]] = (
            numbers(sampler["input"])[:, 0], numbers(sampler["output"]))
    return document, nodes


class MovingParts(ExportCase):
    def bake(self, file):
        self.write_scene({
            "throng": 1, "fps": FPS, "duration": 4,
            "groups": [{"name": "g", "agents": [{"at": [0, 9]}]}],
            "escalators": [{"name": "up", "from": [0, 0, 0], "to": [RUN, 0, RISE]}]})
        rows = [f"0,{frame},0,9,0,0" for frame in range(4 * FPS + 1)]
        (self.folder / "walk.csv").write_text("\n".join(["id,frame,x,y,z,heading", *rows]) + "\n")
        self.bake_walkers(file, "--with-set", "--frames", f"{FIRST}-{LAST}", "--start-frame", START)

    def check_steps(self, file):
        document, nodes = read_glb(self.folder / file)
        steps = [channels for name, channels in nodes.items() if name.startswith("up_step_")]
        self.assertEqual(len({node["mesh"] for node in document["nodes"]
                              if node["name"].startswith("up_step_")}), 1)
        for frame in numpy.arange(FIRST, LAST, 0.7):
            time, seen = (START + frame) / FPS, []
            for step in steps:
                times, scales = step["scale"]
                if scales[max(numpy.searchsorted(times, time, "right") - 1, 0), 0] == 1:
                    times, places = step["translation"]
                    seen.append([numpy.interp(time, times, places[:, axis]) for axis in (0, 1)])
            x, height = numpy.array(sorted(seen)).T
            numpy.testing.assert_allclose(numpy.diff(x), TREAD, atol=0.001)
            self.assertTrue(-0.82 < x[0] < -0.38 and RUN + 0.38 < x[-1] < RUN + 0.82, x)
            number = (x[0] - SPEED * frame / FPS) / TREAD
            self.assertAlmostEqual(number, round(number), delta=0.003)
            incline = (x > CURVE) & (x < RUN - CURVE)
            numpy.testing.assert_allclose(height[incline], (x[incline] - CURVE / 2) * SLOPE,
                                          atol=0.006)

    def test_steps_move_and_come_round_unseen_in_a_glb(self):
        self.bake("shot.glb")
        self.check_steps("shot.glb")

    def test_the_set_of_a_crowd_has_them_too(self):
        self.bake("shot.crowd")
        self.check_steps("shot_set.glb")


main()
