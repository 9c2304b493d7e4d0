"""The .crowd format, and the Blender add-on that plays it."""
import csv
import importlib.util
import json
import math

import numpy
from scipy.spatial import KDTree

from exports import MILLIMETRE, ExportCase, gap_between, needs_blender
from harness import SHARED, SOURCE, main, needs_shared

# The add-on's reader, without the part of its package that needs Blender.
SPEC = importlib.util.spec_from_file_location("table",
                                              SOURCE / "data/blender/throng_crowd/table.py")
table = importlib.util.module_from_spec(SPEC)
SPEC.loader.exec_module(table)

CAMERA = [[2.5, -9, 1], [90, 0, 0]]


def head_of(vertices):
    """The middle of the topmost 3 cm."""
    vertices = numpy.array(vertices)
    return vertices[vertices[:, 2] > vertices[:, 2].max() - 0.03].mean(axis=0, keepdims=True)


class Crowd(ExportCase):
    def blender_plays(self, *request):
        return self.ask_blender("blender-plays.py", [
            {**entry, "file": str(self.folder / entry["file"]), "millions": 0.2}
            for entry in request])

    def test_the_table_has_every_agent_where_its_track_says(self):
        self.write_walkers(24)
        self.bake_walkers("a.crowd", "--frames", "5-90", "--start-frame", 100)
        crowd = table.Table(self.folder / "a.crowd")
        self.assertEqual([f"{crowd.contents['groups'][group]}_{index}" for group, index
                          in zip(crowd.roster.group, crowd.roster.index_in_group)],
                         ["walkers_0", "walkers_1", "l'invité_0"])
        with open(self.folder / "walk.csv") as file:
            rows = {(int(row["id"]), int(row["frame"])): row for row in csv.DictReader(file)}
        clips = crowd.contents["characters"][0]["clips"]
        for number in range(5, 91):
            for agent, (place, heading, clip, time) in enumerate(zip(*crowd.frame(100 + number))):
                row = rows.get((agent, number))
                self.assertEqual(clip == table.ABSENT, row is None)
                if row:
                    self.assertLess(math.dist(place, [float(row[axis]) for axis in "xyz"]), 0.03)
                    self.assertAlmostEqual(math.degrees(heading), float(row["heading"]), delta=5)
                    self.assertIn("walk", clips[clip]["state"])
                    self.assertTrue(0 <= time <= clips[clip]["seconds"] + 0.001)

    def test_a_long_shot_is_cut_into_blocks_and_its_shards_are_its_rows(self):
        rows = (f"{agent} {frame} {0.65 * frame} {agent} 0\n" for agent in range(140)
                for frame in range(3 if agent else 400))
        (self.folder / "ranks.txt").write_text("".join(rows))
        bake = ["bake", "--tracks", "ranks.txt", "--tracks-fps", 2, "--tracks-unit", "m", "--set",
                "fps=60"]
        self.throng(*bake, "-o", "whole.crowd")
        self.throng(*bake, "-o", "half.crowd", "--shard", "1/2", "--frames", "7-50")
        whole, half = (table.Table(self.folder / f"{name}.crowd") for name in ("whole", "half"))
        self.assertGreater(len(whole.contents["blocks"]), 1)
        self.assertEqual(half.roster.id.tolist(), list(range(70, 140)))
        for ours, theirs in zip(half.frame(40), whole.frame(40)):
            numpy.testing.assert_array_equal(ours, theirs[70:])

    def test_a_damaged_file_is_named(self):
        self.write_walkers(24)
        self.bake_walkers("a.crowd")
        data = (self.folder / "a.crowd").read_bytes()
        for damaged in b"", data[:len(data) // 2], data[:30] + bytes(9) + data[39:], b"x" * 99:
            (self.folder / "b.crowd").write_bytes(damaged)
            with self.assertRaisesRegex(table.CrowdError, "b.crowd: .*bake"):
                table.Table(self.folder / "b.crowd")

    @needs_blender
    def test_a_released_file_still_plays(self):
        file = SOURCE / "tests/formats/format-1.crowd"
        seen, = self.blender_plays({"file": file, "frames": [0, 12], "bodies": True})
        for number, instances in zip([0, 12], seen["frames"]):
            numpy.testing.assert_allclose([instance["place"] for instance in instances],
                                          [[0.055 * number, 0, 0], [0, 2, 0]], atol=MILLIMETRE)
            # The upper metre of the second post bows by 60 degrees towards +y, and rises again.
            bow = math.radians(60) * (1 - abs(2 * table.Table(file).frame(number).time[1] - 1))
            self.assertAlmostEqual(numpy.max(instances[1]["vertices"], axis=0)[1],
                                   2 + math.sin(bow) + 0.2 * math.cos(bow), delta=0.08)

    def check_same_colour(self, instances, skeletons):
        numpy.testing.assert_allclose(instances["colour"], skeletons["colour"], atol=0.05)

    @needs_blender
    def test_blender_plays_and_renders_instances_that_look_like_the_skeletons(self):
        self.write_walkers(24)
        frames = [10, 90, 50]
        truth = self.truth(frames, "scene", "scene.throng", "walk.csv")
        self.bake_walkers("a.crowd")
        self.bake_walkers("a.glb")
        summary = self.bake_walkers("b.crowd", "--near", "close", "--within", 6.5, "--with-set")
        self.assertEqual((summary["export"]["agents"], summary["export"]["instances"]), (3, 2))
        seen, skeletons, mixed = self.blender_plays(
            {"file": "a.crowd", "frames": frames, "bodies": True, "reopen": True, "camera": CAMERA},
            {"file": "a.glb", "frames": [50], "camera": CAMERA},
            {"file": "b.crowd", "frames": [50]})
        self.assertEqual(seen["timeline"], [24, 0, 96])
        crowd = table.Table(self.folder / "a.crowd")
        for number, instances in zip(frames, seen["frames"]):
            poses = [poses[str(number)] for poses in truth.values() if str(number) in poses]
            frame = crowd.frame(number)
            numpy.testing.assert_allclose([instance["place"] for instance in instances],
                                          frame.place[frame.clip != table.ABSENT], atol=MILLIMETRE)
            self.assertEqual(len(instances), len(poses))
            for instance, pose in zip(instances, poses):
                self.assertLess(gap_between(instance["vertices"], pose["vertices"]), 0.2)
        self.check_same_colour(seen, skeletons)
        self.assertEqual(len(mixed["frames"][0]), 2)
        self.assertLessEqual({"Set", "close", "walkers_0"}, set(mixed["objects"]))

    @needs_blender
    def test_instances_sit_cheer_look_and_carry(self):
        self.write_scene({
            "throng": 1, "duration": 4,
            "seating": [{"name": "bench", "front": [[0, 0], [6, 0]], "height": 0.6, "spacing": 3}],
            "groups": [
                {"name": "fan", "count": 1, "from": "bench", "props": [{"prop": "backpack"}],
                 "script": [{"wait": 1}, {"play": "cheer", "for": 9}]},
                {"name": "watcher", "count": 1, "from": "bench",
                 "props": [{"prop": "cap"}, {"prop": "cup"}], "script": [{"look": [40, -20]}]}]})
        self.throng("simulate", "scene.throng", "-o", "a.tracks")
        self.throng("bake", "scene.throng", "--tracks", "a.tracks", "-o", "a.crowd")
        truth = self.truth([72], "scene", "scene.throng", "a.tracks")
        seen, = self.ask_blender("blender-plays.py", [
            {"file": str(self.folder / "a.crowd"), "frames": [72], "bodies": True, "reopen": True,
             "millions": 0.5}])
        bodies, rigid = seen["frames"][0][:2], seen["frames"][0][2:]
        self.assertEqual(len(rigid), 5)  # two heads and three props
        for name, body in zip(["fan_0", "watcher_0"], bodies):
            true = truth[name]["72"]
            pieces = [piece["vertices"] for piece in rigid
                      if math.dist(piece["place"][:2], body["place"][:2]) < 1]
            vertices = numpy.concatenate([body["vertices"], *pieces])
            self.assertLess(gap_between(vertices, true["vertices"]), 0.3)
            self.assertAlmostEqual(vertices[:, 2].min(), numpy.min(true["vertices"], axis=0)[2],
                                   delta=0.04)
        # The watcher's cap, and so its peak, is turned as in the whole pose.
        cap = numpy.array(max(pieces, key=lambda piece: numpy.mean(piece, axis=0)[2]))
        self.assertLess(KDTree(true["vertices"] - head_of(true["vertices"]))
                        .query(cap - head_of(cap))[0].max(), 0.04)
        self.assertGreater(table.Table(self.folder / "a.crowd").gaze(72)[1, 0], 0.8)

    @needs_shared
    @needs_blender
    def test_a_textured_character_keeps_its_texture_and_variation_as_an_instance(self):
        self.write_walkers(24, [SHARED / "assets/characters/fox/Fox.glb"])
        scene = json.loads((self.folder / "scene.throng").read_text())
        scene["characters"][0]["vary"] = [{"hue": [150, 170], "brightness": [0.8, 0.9]}]
        self.write_scene(scene)
        for file in ("a.crowd", "a.glb"):
            self.bake_walkers(file, "--agents", 0)
        instances, skeletons = self.blender_plays(
            *({"file": file, "frames": [50], "camera": CAMERA} for file in ("a.crowd", "a.glb")))
        self.check_same_colour(instances, skeletons)
        self.assertGreater(instances["colour"][2], instances["colour"][0])  # a blue fox


main()
