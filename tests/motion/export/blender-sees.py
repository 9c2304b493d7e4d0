"""Runs inside Blender: imports each file of a request and saves what Blender then shows.

blender -b --python blender-sees.py -- REQUEST.json ANSWER.json
The request is a list of {"file", "fps", "frames"}; the answer has an entry for each.
"""
import json
import sys
from pathlib import Path

import bpy
import numpy

numpy.bool = bool  # Blender 3.4's glTF importer still uses it


def load(file, fps):
    bpy.ops.wm.read_factory_settings(use_empty=True)
    if file.endswith(".fbx"):
        bpy.context.scene.render.fps = 7  # the file must put this right
        bpy.ops.import_scene.fbx(filepath=file, anim_offset=0)
    else:
        bpy.context.scene.render.fps = round(fps)
        bpy.ops.import_scene.gltf(filepath=file)
        # Only now: 3.4 ignores it while importing, and 4.3 multiplies by it where it should divide.
        bpy.context.scene.render.fps_base = round(fps) / fps


def pose_of(armature):
    graph = bpy.context.evaluated_depsgraph_get()
    (body,) = [child.evaluated_get(graph) for child in armature.children]
    return {
        "joints": {bone.name: (armature.matrix_world @ bone.head)[:]
                   for bone in armature.pose.bones},
        "vertices": [(body.matrix_world @ vertex.co)[:] for vertex in body.data.vertices],
    }


def image_behind(socket):
    for link in socket.links:
        if link.from_node.type == "TEX_IMAGE":
            return link.from_node.image
        for image in filter(None, map(image_behind, link.from_node.inputs)):
            return image
    return None


def colours_of(mesh):
    """The base colour at the lowest and at the highest corner of the mesh at rest."""
    corners = [(mesh.vertices[mesh.loops[loop].vertex_index].co.length, loop, face.material_index)
               for face in mesh.polygons for loop in face.loop_indices]
    colours = []
    for _, loop, slot in (min(corners), max(corners)):
        socket = mesh.materials[slot].node_tree.nodes["Principled BSDF"].inputs["Base Color"]
        image = image_behind(socket)
        if image:
            x, y = (int(part % 1 * size)
                    for part, size in zip(mesh.uv_layers[0].data[loop].uv, image.size))
            start = 4 * (y * image.size[0] + x)
            colours.append(image.pixels[start:start + 3])
        else:
            colours.append(socket.default_value[:3])
    return colours


def camera_of(item):
    axes = item.matrix_world.to_3x3().normalized().col
    corner = item.data.view_frame(scene=bpy.context.scene)[0]
    return {"at": item.matrix_world.translation[:], "forward": (-axes[2])[:], "up": axes[1][:],
            "lens": 18 * abs(corner.z / corner.x)}


def look_at(file, fps, frames):
    load(file, fps)
    scene = bpy.context.scene
    armatures = [item for item in scene.objects if item.type == "ARMATURE"]
    # Blender places the keys of both formats by the rounded frame rate.
    stretch = scene.render.fps / fps
    agents = {item.name: {} for item in armatures}
    for frame in frames:
        whole, part = divmod(frame * stretch, 1)
        scene.frame_set(int(whole), subframe=part)
        for item in armatures:
            agents[item.name][str(frame)] = pose_of(item)
    return {
        "fps": scene.render.fps / scene.render.fps_base,
        "ranges": [[end / stretch for end in item.animation_data.action.frame_range]
                   for item in armatures],
        "colours": {item.name: colours_of(item.children[0].data) for item in armatures},
        "agents": agents,
        "scales": [item.scale.x for item in armatures],
        "cameras": {item.name: camera_of(item) for item in scene.objects if item.type == "CAMERA"},
        "set": [(item.matrix_world @ vertex.co)[:] for item in scene.objects
                if item.type == "MESH" and not item.parent for vertex in item.data.vertices],
    }


request, answer = sys.argv[sys.argv.index("--") + 1:]
Path(answer).write_text(json.dumps([look_at(**entry)
                                    for entry in json.loads(Path(request).read_text())]))
