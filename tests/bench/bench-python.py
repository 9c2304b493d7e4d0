"""Steps the field of 100,000 from Python and reads every position after each step, in turns with
`throng simulate`, which reads nothing."""
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import harness
from package import throng

MAX_RATIO = 1.3
REPEATS = 7
STEPS = 96
SIDE = 316


def square(low, high):
    return [[low, low], [high, low], [high, high], [low, high]]


FIELD = {"duration": STEPS / 24, "ground": {"outline": square(-2, SIDE + 2)},
         "areas": [{"name": "all", "outline": square(0, SIDE)}],
         "groups": [{"count": 100000, "from": "all", "to": "all", "aim": "scatter",
                     "on_arrival": "stay", "radius": 0.25}]}


def from_command_line(path):
    done = subprocess.run([harness.THRONG, "simulate", path, "--json"], check=True,
                          stdout=subprocess.PIPE)
    return json.loads(done.stdout)["simulation"]["seconds"] / STEPS


def from_python(path):
    with throng.Sim(throng.Scene.load(path)) as sim:
        sim.step()  # its events are of all who are there at first
        start = time.perf_counter()
        for _ in range(STEPS):
            sim.step()
            positions = sim.positions
        seconds = time.perf_counter() - start
    assert positions.shape == (100000, 3) and positions.min() > -2
    return seconds / STEPS


with tempfile.TemporaryDirectory() as folder:
    scene = Path(folder, "field.throng")
    throng.Scene(FIELD).save(scene)
    pairs = [(from_command_line(scene), from_python(scene)) for _ in range(REPEATS)]
ratios = [ours / theirs for theirs, ours in pairs]
command_line, python = (1000 * statistics.median(times) for times in zip(*pairs))
print(f"A step of 100,000: {command_line:.1f} ms on the command line, {python:.1f} ms from Python")
print(f"Median of {REPEATS} ratios: {statistics.median(ratios):.2f} (at most {MAX_RATIO}); "
      f"from {min(ratios):.2f} to {max(ratios):.2f}")
sys.exit(statistics.median(ratios) > MAX_RATIO)
