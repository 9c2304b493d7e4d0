"""Exports as other people's software reads them."""
import json
import math
import shutil
import struct
import unittest
import zlib
from pathlib import Path

import numpy

from harness import BUILD, SHARED, Case, main, needs_shared

HERE = Path(__file__).resolve().parent
TRUTH = BUILD / "tests/motion/export/export-truth"
MILLIMETRE = 0.001
POSTER = [[(255, 0, 0)] * 2, [(0, 0, 255)] * 2]  # red above blue

needs_blender = unittest.skipUnless(shutil.which("blender"), "Blender is not installed")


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
    ours, theirs = (numpy.unique(cloud, axis=0) for cloud in (ours, theirs))
    squares = (ours ** 2).sum(1)[:, None] + (theirs ** 2).sum(1) - 2 * ours @ theirs.T
    return max(squares.min(0).max(), squares.min(1).max(), 0) ** 0.5


class Readers(Case):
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
                          "groups": groups})
        rows = ["id,frame,x,y,z,heading"]
        for frame in range(4 * fps + 1):
            for agent, (enters, leaves) in enumerate([(0, 4), (1, 4), (0, 3)]):
                turned = (0.2 + 0.05 * agent) * frame / fps
                if enters * fps <= frame <= leaves * fps:
                    rows.append(f"{agent},{frame},{5 * math.sin(turned)},"
                                f"{3 * agent - 5 * math.cos(turned)},0,{math.degrees(turned)}")
        (self.folder / "walk.csv").write_text("\n".join(rows) + "\n")

    def bake_walkers(self, file, *options):
        self.throng("bake", "scene.throng", "--tracks", "walk.csv", "-o", file, *options)

    def blender_sees(self, request):
        for entry in request:
            entry["file"] = str(self.folder / entry["file"])
        (self.folder / "request.json").write_text(json.dumps(request))
        self.run_program(shutil.which("blender"), "-b", "--factory-startup", "--python-exit-code",
                         1, "--python", HERE / "blender-sees.py", "--", "request.json",
                         "answer.json", env={"PATH": "/usr/bin:/bin"})
        return json.loads((self.folder / "answer.json").read_text())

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

    @needs_blender
    def test_blender_sees_awkward_agents_at_every_frame_rate(self):
        request, expected = [], []
        for fps, first in [(24, 0), (24000 / 1001, 1001), (25, 3), (30000 / 1001, 0), (60, 50),
                           (12.5, 0)]:
            last = first + 30
            frames = list(range(first, last + 1))
            files = [f"at {fps:.2f} 100% é{extension}" for extension in (".glb", ".gltf", ".fbx")]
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
    def test_khronos_and_autodesk_read_a_baked_crowd(self):
        self.write_walkers(24)
        self.bake_walkers("crowd.glb")
        self.bake_walkers("crowd.fbx")
        figures = self.check_with_khronos_and_autodesk("crowd")
        self.assertEqual((figures["measured"], figures["seconds"]), (3, 4))
        self.assertAlmostEqual(figures["speed"], 1.22, delta=0.1)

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
