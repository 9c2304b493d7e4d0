"""Draws the plots of docs/models.md and docs/performance.md.

    plot.py trails THRONG OUT.png                   every model on one scene
    bench-models default | plot.py density OUT.png
    bench-simulation sizes | plot.py sizes OUT.png
"""
import json
import math
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

INK = "#1c71d8"


def read_pairs(word):
    return np.array(re.findall(word + r" (\S+) +(\S+)", sys.stdin.read()), float).T


def one_plot(**labels):
    axes = Figure(figsize=(6, 3.2), layout="constrained").subplots()
    axes.set(**labels)
    axes.grid(alpha=0.3)
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def density():
    axes = one_plot(xlabel="people per square metre", ylabel="metres a second", ylim=(0, 1.4))
    axes.plot(*read_pairs("density"), "o-", color=INK)
    return axes.figure


def sizes():
    counts, millions = read_pairs("size")
    axes = one_plot(xlabel="agents", ylabel="milliseconds a step", xscale="log", yscale="log")
    axes.plot(counts, counts / millions / 1000, "o-", color=INK)
    return axes.figure


def trails(throng):
    angles = [math.tau * i / 32 for i in range(32)]
    ring = [[7 * math.cos(angle), 7 * math.sin(angle)] for angle in angles]
    group = {"name": "ring", "agents": [{"at": [x, y], "to": [-x, -y]} for x, y in ring]}
    schema = json.loads(subprocess.check_output([throng, "schema"]))
    models = schema["properties"]["simulation"]["properties"]["steering"]["enum"]
    lines = math.ceil(len(models) / 3)
    figure = Figure(figsize=(9, 3.2 * lines), layout="constrained")
    with tempfile.TemporaryDirectory() as folder:
        scene, tracks = Path(folder, "ring.throng"), Path(folder, "ring.csv")
        scene.write_text(json.dumps({"throng": 1, "duration": 60, "groups": [group]}))
        for number, model in enumerate(models, 1):
            axes = figure.add_subplot(lines, 3, number)
            subprocess.run([throng, "simulate", scene, "-o", tracks, "--quiet",
                            "--set", f"simulation.steering={model}"], check=True)
            rows = np.loadtxt(tracks, delimiter=",", skiprows=1, usecols=range(4))
            for agent in range(len(ring)):
                axes.plot(*rows[rows[:, 0] == agent, 2:].T, linewidth=0.8)
            axes.set(title=model, aspect="equal")
            axes.axis("off")
    return figure


if __name__ == "__main__":
    plots = {"trails": trails, "density": density, "sizes": sizes}
    if len(sys.argv) < 3 or sys.argv[1] not in plots:
        sys.exit(__doc__)
    plots[sys.argv[1]](*sys.argv[2:-1]).savefig(sys.argv[-1], dpi=90)
