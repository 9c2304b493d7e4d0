"""Reads a character's .glb as Throng writes it, and poses it. It needs NumPy, but not Blender.

Blender's own importer would do, but posing through it is a hundred times slower.
"""
import json
import struct
from pathlib import Path
from typing import Any

import numpy

from .table import CrowdError, Numbers

COMPONENTS = {5123: "<u2", 5125: "<u4", 5126: "<f4"}
WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
AT_REST = {"translation": [0, 0, 0], "rotation": [0, 0, 0, 1]}
# From glTF's axes, in which a character faces +z, to Blender's with the character facing +x.
TO_BLENDER = numpy.array([[0, 0, 1, 0], [1, 0, 0, 0], [0, 1, 0, 0]], numpy.float32)


def matrices(translation: Numbers, rotation: Numbers) -> Numbers:
    unit = rotation / numpy.linalg.norm(rotation, axis=1, keepdims=True)
    axis, scalar = unit[:, None, :3], unit[:, None, 3:]
    twice = 2 * numpy.cross(axis, numpy.eye(3))
    result: Numbers = numpy.tile(numpy.eye(4), (len(unit), 1, 1))
    result[:, :3, :3] += (scalar * twice + numpy.cross(axis, twice)).transpose(0, 2, 1)
    result[:, :3, 3] = translation
    return result


class Character:
    def __init__(self, path: Path) -> None:
        try:
            data = path.read_bytes()
            size, = struct.unpack_from("<I", data, 12)
            self.document: dict[str, Any] = json.loads(data[20:20 + size])
        except (OSError, ValueError, struct.error) as error:
            raise CrowdError(f"{path}: is missing or damaged; keep it beside its .crowd") from error
        self._buffer = memoryview(data)[28 + size:]
        skin = self.document["skins"][0]
        self._joints: list[int] = skin["joints"]
        inverse_binds = self.array(skin["inverseBindMatrices"])
        self._inverse_binds = inverse_binds.reshape(-1, 4, 4).transpose(0, 2, 1)
        numbers = {node: joint for joint, node in enumerate(self._joints)}
        self.parents = [-1] * len(self._joints)
        for joint, node in enumerate(self._joints):
            for child in self.document["nodes"][node].get("children", []):
                self.parents[numbers[child]] = joint

    def view(self, index: int) -> memoryview:
        view = self.document["bufferViews"][index]
        return self._buffer[view["byteOffset"]:view["byteOffset"] + view["byteLength"]]

    def array(self, index: int) -> Numbers:
        accessor = self.document["accessors"][index]
        width = WIDTHS[accessor["type"]]
        return numpy.frombuffer(self.view(accessor["bufferView"]),
                                COMPONENTS[accessor["componentType"]], accessor["count"] * width,
                                accessor["byteOffset"]).reshape(-1, width)

    def attribute(self, mesh: int, name: str) -> Numbers | None:
        """All parts of a mesh have the same vertices, though not all use every attribute."""
        for part in self.document["meshes"][mesh]["primitives"]:
            if name in part["attributes"]:
                return self.array(part["attributes"][name])
        return None

    def triangles(self, mesh: int) -> tuple[Numbers, Numbers]:
        """The corners of each, and its material."""
        primitives = self.document["meshes"][mesh]["primitives"]
        parts = [self.array(part["indices"]).reshape(-1, 3) for part in primitives]
        return numpy.concatenate(parts), numpy.repeat([part["material"] for part in primitives],
                                                      [len(part) for part in parts])

    def weights(self, mesh: int) -> Numbers:
        """By vertex and joint."""
        attributes = self.document["meshes"][mesh]["primitives"][0]["attributes"]
        joints, weights = (self.array(attributes[name]) for name in ("JOINTS_0", "WEIGHTS_0"))
        spread = numpy.zeros((len(joints), len(self._joints)), numpy.float32)
        for joint, weight in zip(joints.T, weights.T):
            spread[numpy.arange(len(joints)), joint] += weight
        return spread

    def positions(self, mesh: int) -> Numbers:
        """At rest, each with a fourth coordinate of 1."""
        attributes = self.document["meshes"][mesh]["primitives"][0]["attributes"]
        return numpy.pad(self.array(attributes["POSITION"]), ((0, 0), (0, 1)), constant_values=1)

    def on_joint(self, mesh: int, joint: int) -> Numbers:
        """The vertices of a mesh at rest, in the space of a joint."""
        vertices: Numbers = self.positions(mesh) @ self._inverse_binds[joint, :3].T
        return vertices

    def ahead(self, joint: int) -> Numbers:
        """The way that the character faces at rest, in the space of a joint."""
        return self._inverse_binds[joint, :3, 2]

    def _sample(self, node: int, path: str, sampler: Any, times: Numbers) -> Numbers:
        if sampler is None:
            rest = self.document["nodes"][node].get(path, AT_REST[path])
            return numpy.broadcast_to(rest, (len(times), len(rest)))
        keys, values = self.array(sampler["input"])[:, 0], self.array(sampler["output"])
        return numpy.stack([numpy.interp(times, keys, column) for column in values.T], axis=1)

    def place_joints(self, clip: int | None, times: Numbers) -> Numbers:
        """A matrix for each time and joint. Without a clip, the joints are at rest."""
        samplers = {}
        if clip is not None:
            animation = self.document["animations"][clip]
            samplers = {(channel["target"]["node"], channel["target"]["path"]):
                        animation["samplers"][channel["sampler"]]
                        for channel in animation["channels"]}
        tracks = [[self._sample(node, path, samplers.get((node, path)), times)
                   for node in self._joints] for path in AT_REST]
        placed = matrices(*map(numpy.concatenate, tracks)).reshape(-1, len(times), 4, 4)
        for joint, parent in enumerate(self.parents):
            if parent >= 0:
                placed[joint] = placed[parent] @ placed[joint]
        return placed.transpose(1, 0, 2, 3).astype(numpy.float32)

    def skin(self, mesh: int, used: Numbers, placed: Numbers) -> Numbers:
        """Those vertices of a mesh in each of some poses, in Blender's axes."""
        # With each vertex's weighted copies side by side, all poses are one matrix product.
        spread = self.weights(mesh)[used, :, None] * self.positions(mesh)[used, None]
        moves = (TO_BLENDER @ placed @ self._inverse_binds).astype(numpy.float32)
        moves = moves.transpose(1, 3, 0, 2).reshape(4 * len(self._joints), -1)
        moved = spread.reshape(len(used), -1) @ moves
        vertices: Numbers = moved.reshape(len(used), len(placed), 3).transpose(1, 0, 2)
        return vertices
