"""The options of `throng bake`: pieces, split files, the set, units, estimates and limits."""
import json
import struct

import numpy

from exports import CAMERA, CREDIT, MILLIMETRE, ExportCase, gap_between, needs_blender
from harness import SHARED, main, needs_shared

WIDTHS = {"SCALAR": 1, "VEC3": 3, "VEC4": 4}
EVERYONE = ["walkers_0", "walkers_1", "l'invité_0"]


class Glb:
    def __init__(self, path):
        data = path.read_bytes()
        size, = struct.unpack_from("<I", data, 12)
        self.json, self.buffer = json.loads(data[20:20 + size]), data[28 + size:]
        self.agents = [skin["name"] for skin in self.json.get("skins", [])]

    def floats(self, index):
        accessor = self.json["accessors"][index]
        start = self.json["bufferViews"][accessor["bufferView"]]["byteOffset"]
        return numpy.ndarray((accessor["count"], WIDTHS[accessor["type"]]), "<f4", self.buffer,
                             start + accessor["byteOffset"])

    def channels(self):
        """Times and values by agent, node and path."""
        nodes, found = self.json.get("nodes"), {}
        owners = {node: skin["name"] for skin in self.json.get("skins", [])
                  for node in skin["joints"]}
        for animation in self.json.get("animations", []):
            for channel in animation["channels"]:
                node, path = channel["target"]["node"], channel["target"]["path"]
                sampler = animation["samplers"][channel["sampler"]]
                found[owners.get(node), nodes[node]["name"], path] = (
                    self.floats(sampler["input"])[:, 0].tolist(),
                    self.floats(sampler["output"]).tolist())
        return found


def sample(channel, times):
    keys, values = channel
    sampled = numpy.array([numpy.interp(times, keys, part) for part in numpy.transpose(values)])
    if len(sampled) == 4:
        sampled /= numpy.linalg.norm(sampled, axis=0) * numpy.sign(sampled[3])
    return sampled


class Pipelines(ExportCase):
    def glb(self, *options):
        self.bake_walkers("a.glb", *options)
        return Glb(self.folder / "a.glb")

    def test_shards_agents_and_groups_are_exactly_pieces_of_the_whole(self):
        self.write_walkers(24)
        whole = self.glb("--with-set")
        shards = [self.glb("--shard", f"{shard}/4", "--with-set") for shard in range(4)]
        self.assertEqual([shard.agents for shard in shards], [[name] for name in EVERYONE] + [[]])
        self.assertEqual(["cameras" in shard.json for shard in shards], [True] + [False] * 3)
        for pieces in shards, [self.glb("--agents", "2"), self.glb("--group", "walkers")]:
            self.assertEqual({key: channel for piece in pieces
                              for key, channel in piece.channels().items()}, whole.channels())

    def test_a_range_of_frames_has_the_motion_of_the_whole_though_keys_are_dropped(self):
        self.write_walkers(60)
        whole, piece = self.glb().channels(), self.glb("--frames", "71-157").channels()
        times = numpy.arange(71, 158) / 60
        self.assertLess(min(len(keys) for (_, _, path), (keys, _) in piece.items()
                            if path == "rotation"), len(times) / 2)
        for key, channel in piece.items():
            if key[2] != "scale":
                numpy.testing.assert_allclose(sample(channel, times), sample(whole[key], times),
                                              atol=3e-6, err_msg=str(key))

    def test_edits_reach_the_export_of_every_new_simulation(self):
        scene = {"throng": 1, "duration": 1, "groups": [{"name": "pair", "agents": [
            {"at": [0, 0], "to": [9, 0]}, {"at": [0, 3], "to": [9, 3]}]}]}
        edits = [{"group": "pair", "index": 0, "hide": True},
                 {"group": "pair", "index": 1, "move": [0, 2]}]
        ends = []
        for changes in [{}, {"edits": edits}, {"edits": edits, "seed": 5}]:
            self.throng("bake", self.write_scene({**scene, **changes}), "-o", "a.glb")
            glb = Glb(self.folder / "a.glb")
            self.assertEqual(glb.agents, ["pair_1"] if changes else ["pair_0", "pair_1"])
            ends.append(glb.channels()[None, "pair_1", "translation"][1][-1])
        numpy.testing.assert_allclose(numpy.subtract(ends[1], ends[0]), [0, 0, -2], atol=0.005)
        self.assertNotEqual(ends[2], ends[1])
        self.assertAlmostEqual(ends[2][2], -5, delta=0.2)

    def test_the_summary_tells_of_foot_slide_and_the_files_of_the_credit(self):
        self.write_walkers(24)
        slide = self.bake_walkers("a.fbx")["export"]["foot_slide"]
        self.assertLess(slide["mean_cm_s"], 2)
        self.assertIn(CREDIT.encode(), (self.folder / "a.fbx").read_bytes())
        self.assertEqual(self.glb().json["asset"]["copyright"], CREDIT)

    def test_the_worst_sliders_come_first(self):
        """Only tracks that no body could follow make feet slide: these dash to and fro."""
        rows = [f"{agent},{frame},{abs(frame % 16 - 8) * (3 + agent) / 24},{3 * agent},0,0"
                for frame in range(96) for agent in range(4)]
        (self.folder / "dash.csv").write_text("\n".join(["id,frame,x,y,z,heading", *rows]))
        slide = self.summary("bake", "--tracks", "dash.csv", "-o", "a.glb")["export"]["foot_slide"]
        speeds = [worst["cm_s"] for worst in slide["worst"]]
        self.assertGreater(len(set(speeds)), 1)
        self.assertEqual(speeds, sorted(speeds, reverse=True))

    @needs_blender
    def test_blender_sees_the_set_the_camera_the_start_frame_and_metres(self):
        self.write_walkers(24)
        shot = self.truth([23, 50], "scene", "scene.throng", "walk.csv")
        truth = {name: {str(int(frame) + 1001): pose for frame, pose in poses.items()}
                 for name, poses in shot.items()}
        files = {"a.glb": [], "cm.fbx": [], "m.fbx": ["--fbx-unit", "m"]}
        for file, options in files.items():
            self.bake_walkers(file, "--with-set", "--start-frame", 1001, *options)
        views = self.blender_sees([{"file": file, "fps": 24, "frames": [1024, 1051]}
                                   for file in files])
        forward = numpy.subtract(CAMERA["look_at"], CAMERA["at"])
        for seen, scale in zip(views, [1, 0.01, 1]):
            self.check_seen(seen, truth, 24, 1001, 1097)
            numpy.testing.assert_allclose(seen["scales"], scale, rtol=1e-5)
            camera = seen["cameras"]["close"]
            numpy.testing.assert_allclose(camera["at"], CAMERA["at"], atol=MILLIMETRE)
            numpy.testing.assert_allclose(camera["forward"], forward / numpy.linalg.norm(forward),
                                          atol=1e-4)
            self.assertGreater(camera["up"][2], 0.99)
            self.assertAlmostEqual(camera["lens"], 50, delta=0.01)
            roof = numpy.array([point for point in seen["set"] if point[2] > 6])
            numpy.testing.assert_allclose([roof.min(0)[:2], roof.max(0)[:2]], [[8, -6], [12, 2]],
                                          atol=0.6)

    @needs_blender
    def test_split_files_carry_the_travel_on_one_root_joint_on_the_floor(self):
        self.write_walkers(24)
        truth = self.truth([30, 70], "scene", "scene.throng", "walk.csv")
        request = []
        for extension in ("glb", "fbx"):
            self.bake_walkers(f"each.{extension}", "--split", "--with-set")
            manifest = json.loads((self.folder / f"each.{extension}.json").read_text())
            self.assertTrue((self.folder / manifest["set"]).is_file())
            self.assertEqual([(agent["name"], agent["first_frame"], agent["last_frame"])
                              for agent in manifest["agents"]],
                             list(zip(EVERYONE, [0, 24, 0], [96, 96, 72])))
            request.append({"file": manifest["agents"][1]["file"], "fps": 24, "frames": [30, 70]})
        self.assertEqual(list(self.folder.rglob(".throng*")), [])
        for seen in self.blender_sees(request):
            numpy.testing.assert_allclose(seen["ranges"], [[24, 96]], atol=0.01)
            poses, = seen["agents"].values()
            for frame, pose in poses.items():
                true = truth["walkers_1"][frame]
                self.assertLess(gap_between(true["vertices"], pose["vertices"]), MILLIMETRE)
                numpy.testing.assert_allclose(pose["joints"]["root"],
                                              true["joints"]["Hips"][:2] + [0], atol=0.15)
                self.assertAlmostEqual(pose["joints"]["root"][2], 0, delta=MILLIMETRE)

    @needs_shared
    def test_a_rig_with_a_root_joint_of_its_own_travels_on_that(self):
        self.write_walkers(24, [
            SHARED / "assets/characters/quaternius-ual/AnimationLibrary_Godot_Standard.gltf"])
        whole = self.glb("--agents", 0)
        self.bake_walkers("each.glb", "--split", "--agents", 0)
        each = Glb(self.folder / "each/walkers_0.glb")
        self.assertEqual(each.json["skins"], whole.json["skins"])
        numpy.testing.assert_allclose(
            sample(each.channels()["walkers_0", "root", "translation"], [1, 3]),
            sample(whole.channels()[None, "walkers_0", "translation"], [1, 3]), atol=0.25)
        self.assertNotIn((None, "walkers_0", "translation"), each.channels())

    def test_a_split_that_fails_leaves_nothing(self):
        self.write_walkers(24)
        (self.folder / "each/walkers_1.glb").mkdir(parents=True)
        done = self.throng("bake", "scene.throng", "--tracks", "walk.csv", "-o", "each.glb",
                           "--split", status=1)
        self.assertIn("each/walkers_1.glb", done.stderr)
        self.assertEqual([path.name for path in self.folder.glob("each*/*")], ["walkers_1.glb"])
        self.assertFalse((self.folder / "each.glb.json").exists())

    def write_ranks(self, count, seconds):
        """People who walk side by side, measured twice a second."""
        rows = (f"{agent} {frame} {0.65 * frame} {agent} 0\n" for agent in range(count)
                for frame in range(2 * seconds + 1))
        (self.folder / "ranks.txt").write_text("".join(rows))
        return ["bake", "--tracks", "ranks.txt", "--tracks-fps", 2, "--tracks-unit", "m"]

    def test_estimates_are_near_the_truth_and_write_nothing(self):
        bake = self.write_ranks(100, 8)
        for file in ("a.glb", "a.fbx", "a.crowd"):
            estimate = self.summary(*bake, "-o", file, "--estimate")["estimate"]
            self.assertFalse((self.folder / file).exists())
            self.assertEqual(estimate["agents"], 100)
            self.assertAlmostEqual(estimate["bytes"] / self.summary(*bake, "-o", file)["bytes"], 1,
                                   delta=0.2)

    def test_a_glb_past_its_limit_is_refused_before_it_is_written(self):
        done = self.throng(*self.write_ranks(1000, 60), "--set", "fps=240", "--key-error", 0,
                           "-o", "a.glb", status=1)
        self.assertRegex(done.stderr, r"would be about \d\.\d GiB.*--shard K/\d")
        self.assertEqual([path.name for path in self.folder.iterdir()], ["ranks.txt"])

    def test_wrong_options_name_their_cure(self):
        self.write_walkers(24)
        for options, status, cure in [
                (["--shard", "2/2"], 2, "K/N"), (["--fbx-unit", "ft"], 2, "cm or m"),
                (["--key-error", "nan"], 2, "a number"), (["--start-frame", "-1"], 2, "whole"),
                (["--within", "3"], 2, "--near"), (["--near", "clos"], 1, '"close"'),
                (["--group", "walker"], 1, '"walkers"')]:
            done = self.throng("bake", "scene.throng", "--tracks", "walk.csv", "-o", "a.glb",
                               *options, status=status)
            self.assertIn(cure, done.stderr)

    @needs_shared
    def test_khronos_and_autodesk_read_them_and_dropping_keys_spares_the_feet(self):
        self.write_walkers(24)
        self.bake_walkers("dense.glb", "--key-error", 0)
        dense = self.shared_tool("check-export", "dense.glb")
        for file in ("a.glb", "a.fbx"):
            self.bake_walkers(file, "--with-set", "--fbx-unit", "m")
            figures = self.shared_tool("check-export", file)
            self.assertEqual((figures["measured"], figures["seconds"]), (3, 4))
            self.assertAlmostEqual(figures["speed"], 1.22, delta=0.1)
            self.assertAlmostEqual(figures["support"], dense["support"], delta=0.02)
            self.assertAlmostEqual(figures["slide_cm_s"], dense["slide_cm_s"], delta=0.1)
            self.assertAlmostEqual(figures["pop_p999"], dense["pop_p999"], delta=2)
            self.bake_walkers(file, "--split", "--agents", 0)
            figures = self.shared_tool("check-export", f"a/walkers_0{file[1:]}")
            self.assertAlmostEqual(figures["speed"], 1, delta=0.1)


main()
