"""Tracks as one array, and the nodes of a .glb in the world, for tests of formations and movers."""
import json
import struct

import numpy
from scipy.spatial.transform import Rotation

import harness
from sets import read_tracks

FPS = 24


class TrackCase(harness.Case):
    def simulate(self, scene, *more):
        """The summary, and x, y and z by frame and id: NaN while an agent is absent."""
        self.write_scene({"throng": 1, "fps": FPS, **scene})
        summary = self.summary("simulate", "scene.throng", "-o", "out.csv", *more)
        tracks = read_tracks(self.folder / "out.csv")
        at = numpy.full((round(scene["duration"] * FPS) + 1, len(tracks), 3), numpy.nan)
        for agent, rows in enumerate(tracks):
            at[rows[:, 0].astype(int), agent] = rows[:, 1:]
        return summary, at


def closest(at):
    """The least distance between two centres, four times a second."""
    apart = (numpy.linalg.norm(frame[:, None] - frame, axis=2) + 9 * numpy.eye(len(frame))
             for frame in at[::FPS // 4])
    return min(numpy.nanmin(each, initial=9) for each in apart)


class Glb:
    def __init__(self, path):
        data = path.read_bytes()
        size, = struct.unpack_from("<I", data, 12)
        self.document, self.buffer = json.loads(data[20:20 + size]), data[28 + size:]
        self.nodes = self.document["nodes"]
        self.parents = {child: index for index, node in enumerate(self.nodes)
                        for child in node.get("children", [])}
        animation, = self.document["animations"]
        self.samplers = {(each["target"]["node"], each["target"]["path"]):
                         animation["samplers"][each["sampler"]] for each in animation["channels"]}

    def numbers(self, index):
        accessor = self.document["accessors"][index]
        view = self.document["bufferViews"][accessor["bufferView"]]
        kind = {5122: "<i2", 5126: "<f4"}[accessor["componentType"]]
        width = {"SCALAR": 1, "VEC3": 3, "VEC4": 4}[accessor["type"]]
        start = view.get("byteOffset", 0) + accessor.get("byteOffset", 0)
        values = numpy.frombuffer(self.buffer, kind, accessor["count"] * width, start)
        return values.reshape(-1, width)

    def channel(self, node, path, rest, times):
        sampler = self.samplers.get((node, path))
        if not sampler:
            return numpy.tile(self.nodes[node].get(path, rest), (len(times), 1)).astype(float)
        keys, values = self.numbers(sampler["input"])[:, 0], self.numbers(sampler["output"])
        return numpy.transpose([numpy.interp(times, keys, column) for column in values.T])

    def named(self, name):
        return [index for index, node in enumerate(self.nodes) if node.get("name") == name]

    def place(self, node, times, point=(0, 0, 0)):
        """Where a point of a node is at those times, with z up."""
        at = numpy.tile(point, (len(times), 1)).astype(float)
        while node is not None:
            at = Rotation.from_quat(self.channel(node, "rotation", [0, 0, 0, 1], times)).apply(at)
            at += self.channel(node, "translation", [0, 0, 0], times)
            node = self.parents.get(node)
        return at[:, [0, 2, 1]] * [1, -1, 1]


def heel_strikes(glb, times, way, foot="LeftFoot", hips="Hips"):
    """For each agent, the times at which its foot is furthest ahead of its hips."""
    strikes = []
    for ankle, pelvis in zip(glb.named(foot), glb.named(hips)):
        lead = (glb.place(ankle, times) - glb.place(pelvis, times))[:, :2] @ way
        before, own, after = lead[:-2], lead[1:-1], lead[2:]
        peaks = numpy.flatnonzero((own > before) & (own >= after) & (own > 0.5 * lead.max()))
        shift = (before - after)[peaks] / (2 * (before - 2 * own + after)[peaks])
        strikes.append(times[peaks + 1] + shift * (times[1] - times[0]))
    return strikes
