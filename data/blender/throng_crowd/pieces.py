"""The pieces of which an agent is put together. One that bends needs a mesh for each pose. A rigid
one, such as a prop or a head that follows a gaze, is one mesh that rides on a joint."""
from typing import Any, NamedTuple

import numpy

from .character import Character
from .table import Numbers, Table

MAX_HEAD_TURN = 1.3  # radians, as no chest turns with it


class Piece(NamedTuple):
    mesh: int
    joint: int | None  # on which it rides, if it is rigid
    vertices: Numbers  # those of the mesh that it uses
    triangles: Numbers  # of indices into `vertices`
    materials: Numbers  # for each triangle


class Layout(NamedTuple):
    """A point for each piece of each agent: first those that bend."""
    agents: Numbers  # in the table
    rows: Numbers  # among the pieces of its kind
    bending: int


def under(character: Character, top: int) -> Numbers:
    """For each joint, whether it is that one or hangs from it."""
    inside = numpy.zeros(len(character.parents), bool)
    for joint, parent in enumerate(character.parents):
        inside[joint] = joint == top or (parent >= 0 and inside[parent])
    return inside


def cut_mesh(character: Character, mesh: int, is_body: bool, head: int | None) -> list[Piece]:
    triangles, materials = character.triangles(mesh)
    weights = character.weights(mesh)

    def piece(joint: int | None, kept: Numbers) -> Piece:
        vertices, corners = numpy.unique(triangles[kept], return_inverse=True)
        return Piece(mesh, joint, vertices, corners.reshape(-1, 3), materials[kept])

    on_head = numpy.zeros(len(triangles), bool)
    if head is not None:
        on_head = (weights[:, under(character, head)].sum(axis=1)[triangles] > 0.5).all(axis=1)
    if is_body and on_head.all():
        on_head[:] = False
    moving = numpy.flatnonzero(weights.any(axis=0)).tolist()
    joint = moving[0] if len(moving) == 1 and not is_body else None
    return [piece(*part) for part in ((joint, ~on_head), (head, on_head)) if part[1].any()]


def cut_pieces(character: Character, bodies: Numbers, attachments: Numbers,
               head: int | None) -> list[Piece]:
    """Those that bend, and then the rigid ones, each in the order of their meshes."""
    pieces = [piece for mesh in [*bodies.tolist(), *attachments[attachments >= 0].tolist()]
              for piece in cut_mesh(character, mesh, mesh in bodies, head)]
    return sorted(pieces, key=lambda piece: (piece.joint is not None, piece.mesh))


def worn_meshes(table: Table, character: int) -> tuple[Numbers, Numbers]:
    """The character's agents, and for each a row of its body and attachments, filled up with -1."""
    agents = numpy.flatnonzero(table.roster.character == character)
    outfits = table.contents["characters"][character].get("outfits", [[]])
    width = max(map(len, outfits))
    rows = numpy.array([outfit + [-1] * (width - len(outfit)) for outfit in outfits], int)
    return agents, numpy.column_stack([table.roster.mesh[agents],
                                       rows[table.roster.outfit[agents]]])


def lay_out(table: Table, made: Any) -> Layout:
    agents, worn = worn_meshes(table, made["character"])
    owners, rows = [], []
    for meshes in list(made["meshes"]), list(made.get("rigid_meshes", [])):
        lookup = numpy.full(max([worn.max(initial=0), *meshes]) + 2, -1)
        lookup[meshes] = numpy.arange(len(meshes))
        row = lookup[worn.T]
        owners.append(numpy.broadcast_to(agents, row.shape)[row >= 0])
        rows.append(row[row >= 0])
    return Layout(numpy.concatenate(owners), numpy.concatenate(rows), len(owners[0]))


def turns(yaw: Numbers, pitch: Numbers) -> Numbers:
    """The matrices that raise what faces +x by `pitch`, and then turn it about +z."""
    cy, sy, cp, sp = numpy.cos(yaw), numpy.sin(yaw), numpy.cos(pitch), numpy.sin(pitch)
    cells: Numbers = numpy.stack([cy * cp, -sy, -cy * sp, sy * cp, cy, -sy * sp, sp, 0 * sp, cp], 1)
    return cells.reshape(-1, 3, 3)


def turn_heads(rotation: Numbers, face: Numbers, gaze: Numbers) -> Numbers:
    """`face` is where it points in the head's own space."""
    x, y, z = (rotation @ face).T
    own = numpy.stack([numpy.arctan2(y, x), numpy.arctan2(z, numpy.hypot(x, y))])
    aim = gaze.T[:2] + (1 - gaze.T[2]) * own
    aim[0] = numpy.clip(aim[0], own[0] - MAX_HEAD_TURN, own[0] + MAX_HEAD_TURN)
    turned: Numbers = turns(*aim) @ turns(*own).transpose(0, 2, 1) @ rotation
    return turned


def euler_angles(rotation: Numbers) -> Numbers:
    """In Blender's order XYZ. X is found last, which keeps it right where Y is a quarter turn."""
    z = numpy.arctan2(rotation[:, 1, 0], rotation[:, 0, 0])
    y = numpy.arctan2(-rotation[:, 2, 0], numpy.hypot(rotation[:, 0, 0], rotation[:, 1, 0]))
    row = numpy.cos(z)[:, None] * rotation[:, 1] - numpy.sin(z)[:, None] * rotation[:, 0]
    return numpy.stack([numpy.arctan2(-row[:, 2], row[:, 1]), y, z], axis=1)
