"""Runs inside Blender: loads a .crowd with the add-on and saves what Blender then shows.

blender -b --python blender-plays.py -- REQUEST.json ANSWER.json
The request is a list of {"file", "frames"}, which may add "bodies" (save vertices, at every frame),
"reopen" (go through a saved .blend), "camera" (render the last frame from this place and turn) and
"picture" (keep that render). Other keys are for the importer. A .glb is taken too.
"""
import json
import sys
import tempfile
import time
from pathlib import Path

import addon_utils
import bpy
import numpy

sys.path.insert(0, str(Path(__file__).resolve().parents[3] / "data/blender"))


def instances(with_bodies):
    graph = bpy.context.evaluated_depsgraph_get()
    return [{"place": item.matrix_world.translation[:],
             "vertices": [(item.matrix_world @ vertex.co)[:]
                          for vertex in item.object.data.vertices] if with_bodies else None}
            for item in graph.object_instances if item.is_instance]


def render(scene, file, size, samples):
    """Linear colours under an even white sky, with alpha 0 where there is nothing."""
    scene.world = bpy.data.worlds.new("Sky")
    scene.world.color = (1, 1, 1)
    scene.render.engine, scene.render.film_transparent = "CYCLES", True
    scene.cycles.samples, scene.cycles.use_denoising = samples, False
    scene.render.resolution_x, scene.render.resolution_y = size
    scene.view_settings.view_transform = "Standard"
    scene.render.filepath = file
    bpy.ops.render.render(write_still=True)
    return numpy.reshape(bpy.data.images.load(file).pixels, (-1, 4))


def add_camera(scene, at, turn):
    scene.camera = bpy.data.objects.new("Camera", bpy.data.cameras.new("Camera"))
    scene.camera.location, scene.camera.rotation_euler = at, numpy.radians(turn)
    scene.camera.data.clip_end = 2000
    scene.collection.objects.link(scene.camera)


def play(file, frames, folder, bodies=False, reopen=False, camera=None, picture=None, **options):
    bpy.ops.wm.read_factory_settings(use_empty=True)
    addon_utils.enable("throng_crowd", default_set=True)
    start = time.monotonic()
    if file.endswith(".crowd"):
        bpy.ops.import_scene.throng_crowd(filepath=file, **options)
    else:
        vars(numpy).setdefault("bool", bool)
        bpy.ops.import_scene.gltf(filepath=file)
    answer = {"load_seconds": time.monotonic() - start, "frame_seconds": [], "frames": []}
    if reopen:
        bpy.ops.wm.save_as_mainfile(filepath=f"{folder}/saved.blend")
        bpy.ops.wm.open_mainfile(filepath=f"{folder}/saved.blend")
    scene = bpy.context.scene
    for frame in frames:
        start = time.monotonic()
        scene.frame_set(frame)
        answer["frame_seconds"].append(time.monotonic() - start)
        if bodies or frame == frames[-1]:
            answer["frames"].append(instances(bodies))
    answer["timeline"] = [scene.render.fps, scene.frame_start, scene.frame_end]
    answer["objects"] = sorted(item.name for item in scene.objects)
    if camera:
        add_camera(scene, *camera)
        pixels = render(scene, picture or f"{folder}/seen.png",
                        (1280, 720) if picture else (96, 54), 8)
        answer["colour"] = pixels[pixels[:, 3] > 0.9, :3].mean(axis=0).tolist()
    return answer


request, target = sys.argv[sys.argv.index("--") + 1:]
with tempfile.TemporaryDirectory() as scratch:
    Path(target).write_text(json.dumps([play(folder=scratch, **entry)
                                        for entry in json.loads(Path(request).read_text())]))
