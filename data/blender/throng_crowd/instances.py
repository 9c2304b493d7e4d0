"""The object that shows one character's agents: a point for each, which geometry nodes turn into
an instance of a posed mesh. The points are moved from the table whenever the frame changes."""
from typing import Any

import bpy
import numpy

from .character import Character
from .looks import colour_attribute, make_pose_collection
from .poses import choose_poses, poses_shown
from .table import ABSENT, Frame, Numbers, Table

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


def make_points(name: str, table: Table, number: int) -> Any:
    mine = table.roster.character == number
    points = bpy.data.meshes.new(name)
    points.vertices.add(int(mine.sum()))
    for attribute, kind in [*POINT_ATTRIBUTES.values(), ("throng_id", "INT")]:
        points.attributes.new(attribute, kind, "POINT")
    put(points, "throng_id", "value", table.roster.id[mine], numpy.int32)
    put(points, "throng_size", "value", table.roster.size[mine])
    palettes = numpy.array(table.contents["characters"][number]["palettes"])
    for material in range(palettes.shape[1]):
        points.attributes.new(colour_attribute(material), "FLOAT_COLOR", "POINT")
        put(points, colour_attribute(material), "color",
            palettes[table.roster.palette[mine], material])
    return points


def make_instancer(table: Table, number: int, max_vertices: int) -> Any:
    """All its posed meshes together have about `max_vertices`."""
    entry = table.contents["characters"][number]
    character = Character(table.path.with_name(entry["file"]))
    meshes = numpy.unique(table.roster.mesh[table.roster.character == number])
    document = character.document
    vertices = sum(
        document["accessors"][document["meshes"][mesh]["primitives"][0]["attributes"]["POSITION"]]
        ["count"] for mesh in meshes)
    poses = choose_poses(character, entry["clips"], max(max_vertices // vertices, 48))

    name = f"{table.path.stem} {entry['name']}"
    item = bpy.data.objects.new(name, make_points(name, table, number))
    collection = make_pose_collection(name, character, meshes, poses.placed)
    item.modifiers.new("Crowd", "NODES").node_group = make_node_group(name, collection)
    item[FILE_KEY] = bpy.path.relpath(str(table.path)) if bpy.data.filepath else str(table.path)
    item.data["throng"] = {
        "character": number,
        "meshes": meshes.tolist(),
        "pose_count": len(poses.placed),
        "stand_ins": poses.stand_ins.tolist(),
        "clip_starts": poses.clip_starts.tolist(),
    }
    return item


def fits(item: Any, table: Table) -> bool:
    """Whether the table still has the agents and clips for which the object was made."""
    made = item.data["throng"]
    mine = table.roster.character == made["character"]
    return bool(mine.sum() == len(item.data.vertices)
                and numpy.isin(table.roster.mesh[mine], made["meshes"].to_list()).all()
                and len(table.contents["characters"][made["character"]]["clips"]) + 1
                == len(made["clip_starts"]))


def show_frame(item: Any, table: Table, frame: Frame) -> None:
    points = item.data
    made = points["throng"]
    mine = table.roster.character == made["character"]
    place, heading, clip, time = (column[mine] for column in frame)
    pose = poses_shown(numpy.array(made["stand_ins"].to_list()),
                       numpy.array(made["clip_starts"].to_list()), clip, time)
    row = numpy.searchsorted(made["meshes"].to_list(), table.roster.mesh[mine])
    points.vertices.foreach_set("co", place.astype(numpy.float32).ravel())
    put(points, "throng_present", "value", clip != ABSENT, bool)
    put(points, "throng_pose", "value", row * made["pose_count"] + pose, numpy.int32)
    put(points, "throng_rotation", "vector", heading[:, None] * [0, 0, 1])
    points.update()
