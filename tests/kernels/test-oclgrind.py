"""Every kernel on Oclgrind, a simulated GPU that reports races, bounds and uninitialised reads."""
import itertools
import json
import re
import shutil
import unittest

import harness
from scenes import crossing, fair
from sets import gallery


# Each is paired with one of the steering models.
OPTIONS = [
    {},
    {"clusters": "orca", "contact": "voronoi"},
    {"clusters": "social", "lookahead": True},
    {"congestion": "disperse", "sidestep": True},
    {"clusters": "reynolds"},
]
# Up the stair and down it, under the deck, and onto the escalator.
STACKED_AGENTS = [
    {"at": [-2, 0, 1], "to": [4, 0, 3.4]},
    {"at": [0, 0, 2], "to": [-6, 0, 0]},
    {"at": [4, 0, 0], "to": [8, 0, 0]},
    {"at": [-4.6, 5, 0], "to": [5, 5, 3.4]},
]


def kernel_names():
    sources = (path.read_text(encoding="utf-8") for path in harness.SOURCE.glob("kernels/**/*.cl"))
    return {name for source in sources for name in re.findall(r"KERNEL void (\w+)", source)}


@unittest.skipUnless(shutil.which("oclgrind"), "Oclgrind is not installed")
class Oclgrind(harness.Case):
    def check(self, *words):
        """Runs a program under every check, and returns the kernels that it ran. With
        --uninitialized they are not optimised, so it also runs without."""
        log = self.folder / "oclgrind.log"
        for more in "--uninitialized", "--inst-counts":
            done = self.run_program("oclgrind", "--data-races", "--check-api", more, "--log", log,
                                    *words)
            if log.read_text():
                self.fail(f"{more} {words}:\n{log.read_text()[:2000]}")
        return set(re.findall(r"for kernel '(\w+)'", done.stdout))

    def simulate(self, scene):
        return self.check(harness.THRONG, "simulate", self.write_scene(scene), "-o", "a.tracks",
                          "--device", "gpu")

    def test_every_kernel_is_clean(self):
        ran = self.simulate(fair(6, 0.6, 2.5))
        schema = json.loads(self.run_program(harness.THRONG, "schema").stdout)
        models = schema["properties"]["simulation"]["properties"]["steering"]["enum"]
        for model, options in zip(models, itertools.cycle(OPTIONS)):
            settings = {"steering": model, **options}
            ran |= self.simulate({**crossing(16, 0.25, 3), "simulation": settings})

        ran |= self.simulate({
            "throng": 1, "duration": 3.5, "fps": 12,
            "ground": {"mesh": gallery().write(self.folder / "gallery.obj")},
            "escalators": [{"from": [-4, 5, 0], "to": [2, 5, 3.4], "speed": 3}],
            "groups": [{"name": "a", "agents": STACKED_AGENTS}]})

        ran |= self.simulate({
            "throng": 1, "duration": 0.25, "fps": 12,
            "movers": [{"keys": [{"time": 0, "at": [-4, 3]}, {"time": 3, "at": [5, 3]}]},
                       {"size": [1, 1, 1], "keys": [{"time": 0, "at": [0, 6]}]}],
            "paths": [{"name": "way", "points": [[-2, 0], [0, 0], [1, 1]]}],
            "groups": [{"count": 4, "path": "way", "formation": {"files": 2}},
                       {"agents": [{"at": [1, 3]}, {"at": [1, 3.5]}, {"at": [1.5, 0.5]},
                                   {"at": [-0.6, 6], "to": [3, 6]}]}]})

        ran |= self.simulate({
            "throng": 1, "duration": 1, "fps": 12,
            "walls": [{"points": [[2, 2], [2, 4]]}],
            "gates": [{"points": [[1, -2], [1, 1]], "opens": "now", "interval": 0.5}],
            "queues": [{"name": "q", "points": [[0, 6], [1, 6]], "service": 0.2}],
            "cues": [{"name": "now", "ripple": {"from": [0, 0]}},
                     {"near": "b", "groups": "a", "do": [{"avoid": "b", "within": 2}]}],
            "groups": [{"name": "a", "to": [3, 0], "agents": [{"at": [0.5, 0]}, {"at": [0, 0]}]},
                       {"name": "b", "script": [{"chase": "a"}],
                        "agents": [{"at": [3, 3]}, {"at": [-0.9, 0], "script": [{"wait": "now"}]}]},
                       {"script": [{"queue": "q"}, {"fire": "now"}, {"fall": True}],
                        "agents": [{"at": [0, 6]}, {"at": [0.7, 6]}]}]})

        ran |= self.simulate({
            "throng": 1, "duration": 3, "fps": 12,
            "seating": [{"name": "s", "front": [[0, 0], [2, 0]], "rows": 2}],
            "areas": [{"name": "a", "outline": [[0, -2], [2, -2], [2, -1], [0, -1]]}],
            "groups": [{"count": 3, "from": "s", "to": [4, 0]},
                       {"count": 4, "from": "a", "companions": 1, "script": [{"sit": "s"}]}]})

        rows = [f"0,{frame},{frame / 20},0,0,0" for frame in range(24)]
        (self.folder / "walk.csv").write_text("\n".join(["id,frame,x,y,z,heading", *rows]))
        ran |= self.check(harness.THRONG, "bake", "--tracks", "walk.csv", "-o", "walk.glb",
                          "--device", "gpu")

        ran |= self.check(harness.BUILD / "tests/kernels/drive-kernels",
                          self.write_scene(crossing(2, 1, 3)))
        self.assertEqual(ran, kernel_names())


harness.main()
