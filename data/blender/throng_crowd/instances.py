"""The object that shows one character's agents: a point for each piece of each, which geometry
nodes turn into an instance of a mesh. The points are moved from the table whenever the frame
changes. All else that this needs is kept with them, so a saved .blend needs only the table."""
import zlib
from typing import Any

import bpy
import numpy

from .character import Character
from .looks import colour_attribute, make_collection, recolour_attribute
from .pieces import Layout, cut_pieces, euler_angles, lay_out, turn_heads, worn_meshes
from .poses import choose_poses, samples_shown
from .table import ABSENT, Numbers, Table

MIN_POSES = 48

# The custom property that marks such an object. It holds the path of the .crowd.
FILE_KEY = "throng_crowd"
POINT_ATTRIBUTES = {  # by the input of the instancing node that each drives
    "Selection": ("throng_present", "BOOLEAN"),
    "Instance Index": ("throng_pose", "INT"),
    "Rotation": ("throng_rotation", "FLOAT_VECTOR"),
    "Scale": ("throng_size", "FLOAT"),
}


def make_node_group(name: str, poses: Any) -> Any:
    group = bpy.data.node_groups.new(name, "GeometryNodeTree")
    if hasattr(group, "interface"):  # Blender 4
        for side in ("INPUT", "OUTPUT"):
            group.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
    else:
        for sockets in (group.inputs, group.outputs):
            sockets.new("NodeSocketGeometry", "Geometry")

    def add(kind: str, x: int, y: int) -> Any:
        node = group.nodes.new(kind)
        node.location = (x, y)
        return node

    instancer = add("GeometryNodeInstanceOnPoints", 0, 0)
    instancer.inputs["Pick Instance"].default_value = True
    group.links.new(add("NodeGroupInput", -300, 300).outputs[0], instancer.inputs["Points"])
    group.links.new(instancer.outputs[0], add("NodeGroupOutput", 250, 0).inputs[0])
    source = add("GeometryNodeCollectionInfo", -300, 200)
    source.inputs["Collection"].default_value = poses
    source.inputs["Separate Children"].default_value = True
    group.links.new(source.outputs[0], instancer.inputs["Instance"])
    for row, (socket, (attribute, kind)) in enumerate(POINT_ATTRIBUTES.items()):
        node = add("GeometryNodeInputNamedAttribute", -300, -150 * row)
        node.data_type = kind
        node.inputs["Name"].default_value = attribute
        group.links.new(next(out for out in node.outputs if out.enabled), instancer.inputs[socket])
    return group


def put(points: Any, name: str, field: str, values: Numbers, kind: Any = numpy.float32) -> None:
    points.attributes[name].data.foreach_set(field, numpy.ascontiguousarray(values, kind).ravel())


def make_points(name: str, table: Table, entry: dict[str, Any], agents: Numbers,
                recoloured: list[int]) -> Any:
    points = bpy.data.meshes.new(name)
    points.vertices.add(len(agents))
    for attribute, kind in [*POINT_ATTRIBUTES.values(), ("throng_id", "INT")]:
        points.attributes.new(attribute, kind, "POINT")
    put(points, "throng_id", "value", table.roster.id[agents], numpy.int32)
    put(points, "throng_size", "value", table.roster.size[agents])
    palette = table.roster.palette[agents]
    for material, colours in enumerate(numpy.swapaxes(entry["palettes"], 0, 1)):
        points.attributes.new(colour_attribute(material), "FLOAT_COLOR", "POINT")
        put(points, colour_attribute(material), "color", colours[palette])
    for material in recoloured:
        changes = numpy.array([row[material] for row in entry["recolours"]]) + [0, 1, 1]
        points.attributes.new(recolour_attribute(material), "FLOAT_VECTOR", "POINT")
        put(points, recolour_attribute(material), "vector", changes[palette])
    return points


def fingerprint(entry: dict[str, Any]) -> str:
    """Of what must stay the same for the object to play a new bake."""
    names = [clip["name"] for clip in entry["clips"]]
    return str(zlib.crc32(repr((names, entry.get("outfits"), entry.get("head"))).encode()))


def make_instancer(table: Table, number: int, max_vertices: int) -> Any:
    """All its posed meshes together have about `max_vertices`."""
    entry = table.contents["characters"][number]
    character = Character(table.path.with_name(entry["file"]))
    worn = worn_meshes(table, number)[1]
    pieces = cut_pieces(character, numpy.unique(worn[:, 0]), numpy.unique(worn[:, 1:]),
                        entry.get("head"))
    bending = [piece for piece in pieces if piece.joint is None]
    rigid = pieces[len(bending):]
    joints = sorted({piece.joint for piece in rigid if piece.joint is not None})
    vertices = sum(len(piece.vertices) for piece in bending)
    poses = choose_poses(character, entry["clips"], max(max_vertices // vertices, MIN_POSES),
                         [piece.mesh for piece in bending], joints)
    made = {
        "character": number,
        "fingerprint": fingerprint(entry),
        "meshes": [piece.mesh for piece in bending],
        "pose_count": len(poses.placed),
        "stand_ins": poses.stand_ins.tolist(),
        "clip_starts": poses.clip_starts.tolist(),
    }
    if poses.lifts.any():
        made["lifts"] = poses.lifts.ravel().tolist()
    if rigid:
        made["rigid_meshes"] = [piece.mesh for piece in rigid]
        made["rigid_sockets"] = [joints.index(piece.joint or 0) for piece in rigid]
        made["sockets"] = poses.sockets.ravel().tolist()
    if entry.get("head") in joints:
        made["head_socket"] = joints.index(entry["head"])
        made["face"] = character.ahead(entry["head"]).tolist()

    name = f"{table.path.stem} {entry['name']}"
    changes = numpy.array(entry.get("recolours", [[[0]]]))
    recoloured = numpy.flatnonzero(changes.any(axis=(0, 2))).tolist()
    item = bpy.data.objects.new(
        name, make_points(name, table, entry, lay_out(table, made).agents, recoloured))
    collection = make_collection(name, character, pieces, poses.placed, recoloured)
    item.modifiers.new("Crowd", "NODES").node_group = make_node_group(name, collection)
    item[FILE_KEY] = bpy.path.relpath(str(table.path)) if bpy.data.filepath else str(table.path)
    item.data["throng"] = made
    return item


def fits(item: Any, table: Table) -> bool:
    """Whether the table still has the agents and clips for which the object was made."""
    made = item.data["throng"]
    if made["character"] >= len(table.contents["characters"]):
        return False
    entry = table.contents["characters"][made["character"]]
    known = [-1, *made["meshes"], *made.get("rigid_meshes", [])]
    return bool(len(entry["clips"]) + 1 == len(made["clip_starts"])
                and made.get("fingerprint", fingerprint(entry)) == fingerprint(entry)
                and numpy.isin(worn_meshes(table, made["character"])[1], known).all()
                and len(lay_out(table, made).agents) == len(item.data.vertices))


def place_rigid_pieces(made: Any, layout: Layout, sample: Numbers,
                       gaze: Numbers) -> tuple[Numbers, Numbers]:
    """The rotation and the offset of each in its agent's space. `sample` and `gaze` are theirs."""
    socket = numpy.asarray(made["rigid_sockets"])[layout.rows[layout.bending:]]
    sockets = numpy.asarray(made["sockets"]).reshape(len(made["stand_ins"]), -1, 3, 4)
    placed = sockets[sample, socket]
    rotation = placed[:, :, :3]
    if "face" in made:
        on_head = socket == made["head_socket"]
        rotation[on_head] = turn_heads(rotation[on_head], numpy.asarray(made["face"]),
                                       gaze[on_head])
    return rotation, placed[:, :, 3]


def show_frame(item: Any, table: Table, number: int) -> None:
    points = item.data
    made = points["throng"]
    layout = lay_out(table, made)
    place, heading, clip, time = (column[layout.agents] for column in table.frame(number))
    stand_ins = numpy.asarray(made["stand_ins"])
    sample = samples_shown(numpy.asarray(made["clip_starts"]), len(stand_ins), clip, time)
    index = layout.rows * made["pose_count"] + stand_ins[sample]
    offset = numpy.zeros_like(place)
    if "lifts" in made:
        offset = numpy.asarray(made["lifts"]).reshape(-1, 3)[sample]
    angles = numpy.zeros_like(place)
    if "sockets" in made:
        rigid = slice(layout.bending, None)
        rotation, on_body = place_rigid_pieces(made, layout, sample[rigid],
                                               table.gaze(number)[layout.agents[rigid]])
        offset[rigid] += on_body
        angles[rigid] = euler_angles(rotation)
        index[rigid] = len(made["meshes"]) * made["pose_count"] + layout.rows[rigid]
    angles[:, 2] += heading
    offset *= table.roster.size[layout.agents, None]
    level = (offset[:, 0] + 1j * offset[:, 1]) * numpy.exp(1j * heading)
    place += numpy.stack([level.real, level.imag, offset[:, 2]], axis=1)
    points.vertices.foreach_set("co", place.astype(numpy.float32).ravel())
    put(points, "throng_present", "value", clip != ABSENT, bool)
    put(points, "throng_pose", "value", index, numpy.int32)
    put(points, "throng_rotation", "vector", angles)
    points.update()
