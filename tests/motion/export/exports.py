"""What the tests of exports share: a small shot, its true poses, and Blender."""
import atexit
import functools
import json
import math
import os
import shutil
import struct
import subprocess
import unittest
import zlib
from pathlib import Path

import numpy
from scipy.spatial import KDTree

from harness import BUILD, Case

HERE = Path(__file__).resolve().parent
TRUTH = BUILD / "tests/motion/export/export-truth"
DONE = "-- done --\n"
MILLIMETRE = 0.001
CREDIT = "© The \"Mappers\""
CAMERA = {"name": "close", "at": [-2, -9, 1.5], "look_at": [2, -4, 1], "lens": 50}
POSTER = [[(255, 0, 0)] * 2, [(0, 0, 255)] * 2]  # red above blue

needs_blender = unittest.skipUnless(shutil.which("blender"), "Blender is not installed")


@functools.cache
def blender():
    """One Blender for all the cases of a program. It ends when its input does."""
    process = subprocess.Popen(
        [shutil.which("blender"), "-b", "--factory-startup", "--python",
         HERE / "blender-serves.py"],
        env={**os.environ, "PATH": "/usr/bin:/bin", "PYTHONDONTWRITEBYTECODE": "1"}, text=True,
        stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    atexit.register(process.communicate)
    return process


def png(rows):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(
            ">I", zlib.crc32(kind + data))

    pixels = b"".join(b"\0" + bytes(sum(row, ())) for row in rows)
    return (b"\x89PNG\r\n\x1a\n"
            + chunk(b"IHDR", struct.pack(">IIBBBBB", len(rows[0]), len(rows), 8, 2, 0, 0, 0))
            + chunk(b"IDAT", zlib.compress(pixels)) + chunk(b"IEND", b""))


def gap_between(ours, theirs):
    """How far a point of either cloud is at most from the other: readers reorder vertices."""
    return max(KDTree(ours).query(theirs)[0].max(), KDTree(theirs).query(ours)[0].max())


class ExportCase(Case):
    def truth(self, frames, *words):
        return json.loads(self.run_program(TRUTH, ",".join(map(str, frames)), *words).stdout)

    def write_acrobats(self, fps, first, last, frames, files):
        (self.folder / "poster.png").write_bytes(png(POSTER))
        truth = self.truth(frames, "acrobats", repr(fps), first, last, "poster.png", *files)
        (self.folder / "poster.png").unlink()
        return truth

    def write_walkers(self, fps, models=()):
        """Four seconds of three walkers on arcs: one comes late and one leaves early."""
        characters = [{"name": model.stem, "model": str(model)} for model in models]
        groups = [{"name": "walkers", "agents": [{"at": [0, 0]}, {"at": [0, 3]}]},
                  {"name": "l'invité", "agents": [{"at": [0, 6]}]}]
        for group, character in zip(groups, characters):
            group["character"] = character["name"]
        self.write_scene({"throng": 1, "fps": fps, "duration": 4, "characters": characters,
                          "groups": groups, "credit": CREDIT, "cameras": [CAMERA],
                          "buildings": [{"outline": [[8, -6], [12, -6], [12, 2], [8, 2]],
                                         "height": 7}]})
        rows = ["id,frame,x,y,z,heading"]
        for frame in range(4 * fps + 1):
            for agent, (enters, leaves) in enumerate([(0, 4), (1, 4), (0, 3)]):
                turned = (0.2 + 0.05 * agent) * frame / fps
                if enters * fps <= frame <= leaves * fps:
                    rows.append(f"{agent},{frame},{5 * math.sin(turned)},"
                                f"{3 * agent - 5 * math.cos(turned)},0,{math.degrees(turned)}")
        (self.folder / "walk.csv").write_text("\n".join(rows) + "\n")

    def bake_walkers(self, file, *options):
        return self.summary("bake", "scene.throng", "--tracks", "walk.csv", "-o", file, *options)

    def ask_blender(self, script, request):
        (self.folder / "request.json").write_text(json.dumps(request))
        print(json.dumps([str(HERE / script), "--", str(self.folder / "request.json"),
                          str(self.folder / "answer.json")]), file=blender().stdin, flush=True)
        said = "".join(iter(lambda: blender().stdout.readline() or DONE, DONE))
        self.assertTrue((self.folder / "answer.json").exists(), said[-3000:])
        return json.loads((self.folder / "answer.json").read_text())

    def blender_sees(self, request):
        return self.ask_blender("blender-sees.py", [
            {**entry, "file": str(self.folder / entry["file"])} for entry in request])

    def check_seen(self, seen, truth, fps, first, last):
        self.assertAlmostEqual(seen["fps"], fps, places=3)
        numpy.testing.assert_allclose(seen["ranges"], [[first, last]] * len(truth), atol=0.01)
        self.assertEqual(set(seen["agents"]), set(truth))
        for name, poses in seen["agents"].items():
            for frame, pose in poses.items():
                where = f"{name} at frame {frame}"
                if frame not in truth[name]:
                    self.assertLess(numpy.ptp(pose["vertices"], axis=0).max(), MILLIMETRE, where)
                    continue
                true = truth[name][frame]
                self.assertEqual(set(pose["joints"]), set(true["joints"]))
                for joint, place in true["joints"].items():
                    self.assertLess(gap_between([place], [pose["joints"][joint]]), MILLIMETRE,
                                    f"{joint} of {where}")
                self.assertLess(gap_between(true["vertices"], pose["vertices"]), MILLIMETRE, where)
