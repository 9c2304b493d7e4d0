"""Times 10 s of the stadium, with its goal and its wave, from the scene to a .crowd, against as
many people who only stand. It compares processor time, which other work disturbs the least."""
import json
import math
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import harness

MAX_RATIO = 1.5
SECONDS = 10
ROUNDS = 3
STADIUM = harness.SOURCE / "data/examples/stadium.throng"


def processor_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def bake(output, *words):
    start = processor_seconds()
    subprocess.run([harness.THRONG, "bake", "-o", output, "--quiet", "--set", f"duration={SECONDS}",
                    *words], check=True, stdout=subprocess.DEVNULL)
    return processor_seconds() - start


with tempfile.TemporaryDirectory() as name:
    folder = Path(name)
    count = sum(group["count"] for group in json.loads(STADIUM.read_text())["groups"])
    side = math.sqrt(count)
    (folder / "standing.throng").write_text(json.dumps({
        "throng": 1,
        "areas": [{"name": "field", "outline": [[0, 0], [side, 0], [side, side], [0, side]]}],
        "groups": [{"name": "standing", "count": count, "from": "field"}]}))
    shots = {"stadium": [STADIUM, "--set", "cues.wave.at=0"],
             "standing": [folder / "standing.throng"]}
    for shot, words in shots.items():
        bake(folder / f"{shot}.crowd", *words, "--set", "duration=0.5")  # builds the kernels
    rounds = [[bake(folder / f"{shot}.crowd", *words) for shot, words in shots.items()]
              for _ in range(ROUNDS)]
    stadium, standing = map(statistics.median, zip(*rounds))
    megabytes = sum(file.stat().st_size for file in folder.glob("stadium*")) / 1e6
print(f"{SECONDS} s of {count} to .crowd, median of {ROUNDS}: the stadium {stadium:.1f} s of "
      f"processor time and {megabytes:.0f} MB, standing {standing:.1f} s: "
      f"{stadium / standing:.2f} times (at most {MAX_RATIO})")
sys.exit(stadium / standing > MAX_RATIO)
