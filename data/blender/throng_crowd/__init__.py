"""File > Import > Throng Crowd: loads a .crowd as instances that play on the timeline."""
from pathlib import Path
from typing import Any

import bpy
import numpy
from bpy_extras.io_utils import ImportHelper

from .instances import FILE_KEY, fits, make_instancer, show_frame
from .table import CrowdError, Table, naming_faults

bl_info = {
    "name": "Throng Crowd",
    "description": "Imports a .crowd file as animated instances",
    "author": "The Throng contributors",
    "version": (0, 1, 0),
    "blender": (3, 4, 0),
    "location": "File > Import > Throng Crowd (.crowd)",
    "category": "Import-Export",
}

DEFAULT_MILLIONS = 6.0
tables: dict[Path, tuple[int, Table]] = {}  # each with the time at which its file was written


def table_at(path: Path) -> Table:
    written = path.stat().st_mtime_ns if path.exists() else 0
    if path not in tables or tables[path][0] != written:
        tables[path] = (written, Table(path))
    return tables[path][1]


def update_crowds(scene: Any, _graph: Any = None) -> None:
    for item in scene.objects:
        if FILE_KEY not in item:
            continue
        try:
            table = table_at(Path(bpy.path.abspath(item[FILE_KEY], library=item.library)))
            with naming_faults(table.path):
                if not fits(item, table):
                    raise CrowdError(f"{table.path}: now holds another crowd; import it again")
                show_frame(item, table, scene.frame_current)
        except CrowdError as error:
            print(f"Throng: {item.name}: {error}")


def import_gltf(path: Path) -> None:
    if not path.exists():
        raise CrowdError(f"{path}: is missing; keep it beside its .crowd")
    # Blender 3.4's importer uses a name that NumPy 1.24 has dropped.
    vars(numpy).setdefault("bool", bool)
    bpy.ops.import_scene.gltf(filepath=str(path))


def load_crowd(context: Any, path: Path, most_vertices: int) -> None:
    table = table_at(path)
    contents, scene = table.contents, context.scene
    scene.render.fps = round(contents["fps"])
    scene.render.fps_base = scene.render.fps / contents["fps"]
    scene.frame_start, scene.frame_end = contents["first_frame"], contents["last_frame"]
    # Moving the points during a render is safe only while the viewport keeps off them.
    scene.render.use_lock_interface = True
    # These come first, because their importer is slower in a scene with instances.
    for key in ("set", "skeletons"):
        if key in contents:
            import_gltf(path.with_name(contents[key]))
    if scene.camera is None:
        scene.camera = next((item for item in scene.objects if item.type == "CAMERA"), None)
    characters = numpy.unique(table.roster.character).tolist()
    for number in characters:
        with naming_faults(path):
            item = make_instancer(table, number, most_vertices // len(characters))
        context.collection.objects.link(item)
    scene.frame_set(scene.frame_start)


class ImportCrowd(bpy.types.Operator, ImportHelper):  # type: ignore[misc]
    """Load a crowd from Throng as instances that play on the timeline"""
    bl_idname = "import_scene.throng_crowd"
    bl_label = "Import Crowd"
    bl_options = {"UNDO"}
    filename_ext = ".crowd"
    # Blender declares properties as annotations, which are not types.
    __annotations__ = {
        "filter_glob": bpy.props.StringProperty(default="*.crowd", options={"HIDDEN"}),
        "millions": bpy.props.FloatProperty(
            name="Million Vertices", default=DEFAULT_MILLIONS, min=0.1, soft_max=20,
            description="For all posed meshes together. More gives smoother motion"),
    }

    def execute(self, context: Any) -> set[str]:
        try:
            load_crowd(context, Path(self.filepath).resolve(), int(self.millions * 1e6))
        except CrowdError as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        return {"FINISHED"}


def add_menu_entry(menu: Any, _context: Any) -> None:
    menu.layout.operator(ImportCrowd.bl_idname, text="Throng Crowd (.crowd)")


def register() -> None:
    bpy.utils.register_class(ImportCrowd)
    bpy.types.TOPBAR_MT_file_import.append(add_menu_entry)
    bpy.app.handlers.frame_change_pre.append(bpy.app.handlers.persistent(update_crowds))


def unregister() -> None:
    bpy.app.handlers.frame_change_pre.remove(update_crowds)
    bpy.types.TOPBAR_MT_file_import.remove(add_menu_entry)
    bpy.utils.unregister_class(ImportCrowd)
    tables.clear()
