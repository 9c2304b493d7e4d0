"""Times bakes of mannequins who cross a field for 10 s, and Blender on a .crowd of them.

Words pick parts: skeletons, instances. With a further word that ends in .png, a frame of 10,000
instances is rendered to that file. Bakes start from tracks, so simulating is not counted.
"""
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
THRONG = Path(os.environ.get("THRONG_BUILD", HERE.parents[2] / "build")) / "throng"


def run(*words, **options):
    """Seconds by the clock, seconds of all cores, and megabytes of memory at the peak."""
    start = time.monotonic()
    process = subprocess.Popen([str(word) for word in words], stdout=subprocess.DEVNULL, **options)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{words} failed")
    return time.monotonic() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000


def simulate(folder, count):
    """Half walk east and half north, with five square metres each."""
    side = math.sqrt(5 * count)

    def box(name, left, bottom, right, top):
        return {"name": name,
                "outline": [[left, bottom], [right, bottom], [right, top], [left, top]]}

    scene, tracks = folder / f"{count}.throng", folder / f"{count}.tracks"
    scene.write_text(json.dumps({
        "throng": 1, "duration": 10,
        "areas": [box("field", 0, 0, side, side), box("east", side + 20, 0, side + 22, side),
                  box("north", 0, side + 20, side, side + 22)],
        "groups": [{"name": way, "count": count // 2, "from": "field", "to": way}
                   for way in ("east", "north")]}))
    if not tracks.exists():
        run(THRONG, "simulate", scene, "-o", tracks, "--quiet")
    return scene, tracks


def bake(folder, count, extension):
    scene, tracks = simulate(folder, count)
    file = folder / f"{count}{extension}"
    seconds, busy, memory = run(THRONG, "bake", scene, "--tracks", tracks, "-o", file, "--quiet")
    print(f"{count:7} to {extension:6} {seconds:6.1f} s ({busy:5.1f} s of all cores) "
          f"{memory:5.0f} MB of memory {file.stat().st_size / 1e6:7.1f} MB of file", flush=True)
    return file, seconds, memory


def bench_skeletons(folder):
    bake(folder, 10, ".glb")  # builds the kernels
    costs = {}
    for extension in (".glb", ".fbx", ".usdc"):
        file, seconds, memory = bake(folder, 1000, extension)
        costs[extension] = seconds, file.stat().st_size
        file, more_seconds, more_memory = bake(folder, 10000, extension)
        file.unlink()
        print(f"Ten times the agents: {more_seconds / seconds:.1f} times the time, "
              f"{more_memory / memory:.2f} times the memory")
    time_ratio, size_ratio = (usd / glb for usd, glb in zip(costs[".usdc"], costs[".glb"]))
    print(f".usdc against .glb: {time_ratio:.2f} times the time (at most 1.5), "
          f"{size_ratio:.2f} times the size (at most 2.5)")
    if time_ratio > 1.5 or size_ratio > 2.5:
        sys.exit("MISSED")


def bench_instances(folder, picture):
    for count in (10000, 100000):
        request = {"file": str(bake(folder, count, ".crowd")[0]), "frames": [1, 2, 3, 200, 120]}
        if picture and count == 10000:
            request.update(camera=[[-8, -8, 9], [74, 0, -45]], picture=str(Path(picture).resolve()))
        (folder / "request.json").write_text(json.dumps([request]))
        memory = run("blender", "-b", "--factory-startup", "--python-exit-code", 1, "--python",
                     HERE / "blender-plays.py", "--", "request.json", "answer.json", cwd=folder,
                     env={**os.environ, "PATH": "/usr/bin:/bin"})[2]
        seen, = json.loads((folder / "answer.json").read_text())
        print(f"Blender shows {len(seen['frames'][0])}: {seen['load_seconds']:.1f} s to load, "
              f"at most {max(seen['frame_seconds']):.2f} s a frame, {memory:.0f} MB", flush=True)


with tempfile.TemporaryDirectory(prefix="throng-bench-") as scratch:
    parts = set(sys.argv[1:]) & {"skeletons", "instances"} or {"skeletons", "instances"}
    if "skeletons" in parts:
        bench_skeletons(Path(scratch))
    if "instances" in parts:
        bench_instances(Path(scratch), "".join(word for word in sys.argv if word.endswith(".png")))
