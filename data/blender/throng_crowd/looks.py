"""A character's materials and posed meshes, as Blender data."""
from typing import Any

import bpy
import numpy

from .character import Character
from .table import Numbers


def colour_attribute(material: int) -> str:
    return f"throng_colour_{material}"


def add_texture(tree: Any, character: Character, use: dict[str, int], images: dict[int, Any],
                location: tuple[int, int]) -> Any:
    source = character.document["textures"][use["index"]]["source"]
    if source not in images:
        data = bytes(character.view(character.document["images"][source]["bufferView"]))
        images[source] = bpy.data.images.new("Crowd texture", 1, 1)
        images[source].pack(data=data, data_len=len(data))
        images[source].source = "FILE"
    node = tree.nodes.new("ShaderNodeTexImage")
    node.image, node.location = images[source], location
    return node


def make_material(character: Character, number: int, images: dict[int, Any]) -> Any:
    """Its colour is that of the instance, so that one material serves every palette."""
    source = character.document["materials"][number]
    surface = source["pbrMetallicRoughness"]
    material = bpy.data.materials.new(source["name"])
    material.diffuse_color = surface["baseColorFactor"]
    material.use_nodes = True
    tree = material.node_tree
    shader = next(node for node in tree.nodes if node.type == "BSDF_PRINCIPLED")
    shader.inputs["Roughness"].default_value = surface["roughnessFactor"]
    shader.inputs["Metallic"].default_value = surface["metallicFactor"]
    shader.inputs["Alpha"].default_value = surface["baseColorFactor"][3]
    palette = tree.nodes.new("ShaderNodeAttribute")
    palette.attribute_type, palette.attribute_name = "INSTANCER", colour_attribute(number)
    palette.location = (-500, 400)
    colour = palette.outputs["Color"]
    if "baseColorTexture" in surface:
        texture = add_texture(tree, character, surface["baseColorTexture"], images, (-600, 200))
        tint = tree.nodes.new("ShaderNodeVectorMath")
        tint.operation, tint.location = "MULTIPLY", (-200, 300)
        tree.links.new(colour, tint.inputs[0])
        tree.links.new(texture.outputs["Color"], tint.inputs[1])
        colour = tint.outputs[0]
        if source.get("alphaMode") == "MASK":
            tree.links.new(texture.outputs["Alpha"], shader.inputs["Alpha"])
    tree.links.new(colour, shader.inputs["Base Color"])
    if "alphaMode" in source:
        material.blend_method = "HASHED"
    if "normalTexture" in source:
        texture = add_texture(tree, character, source["normalTexture"], {}, (-600, -200))
        texture.image.colorspace_settings.is_data = True
        normals = tree.nodes.new("ShaderNodeNormalMap")
        normals.location = (-250, -200)
        tree.links.new(texture.outputs["Color"], normals.inputs["Color"])
        tree.links.new(normals.outputs["Normal"], shader.inputs["Normal"])
    return material


def make_materials(character: Character) -> list[Any]:
    images: dict[int, Any] = {}
    return [make_material(character, number, images)
            for number in range(len(character.document["materials"]))]


def make_template(character: Character, number: int, vertices: Numbers,
                  materials: list[Any]) -> Any:
    source = character.document["meshes"][number]
    parts = [character.array(part["indices"]).reshape(-1, 3) for part in source["primitives"]]
    triangles = numpy.concatenate(parts)
    mesh = bpy.data.meshes.new(source["name"])
    mesh.from_pydata(vertices.tolist(), [], triangles.tolist())
    for part in source["primitives"]:
        mesh.materials.append(materials[part["material"]])
    slots = numpy.repeat(numpy.arange(len(parts)), [len(part) for part in parts])
    mesh.polygons.foreach_set("material_index", slots.astype(numpy.int32))
    mesh.polygons.foreach_set("use_smooth", [True] * len(triangles))
    uvs = character.attribute(number, "TEXCOORD_0")
    if uvs is not None and "textures" in character.document:
        flipped = (uvs[triangles.ravel()] * [1, -1] + [0, 1]).astype(numpy.float32)
        mesh.uv_layers.new().data.foreach_set("uv", flipped.ravel())
    mesh.validate()
    return mesh


def make_pose_collection(name: str, character: Character, meshes: Numbers, placed: Numbers) -> Any:
    """An object for each of the meshes in each pose. Geometry nodes count them by name."""
    collection = bpy.data.collections.new(name)
    materials = make_materials(character)
    # A name that is taken gets a suffix, which leaves the order as it is.
    for row, number in enumerate(meshes):
        poses = character.skin(number, placed)
        template = make_template(character, number, poses[0], materials)
        for column, vertices in enumerate(poses):
            mesh = template.copy()
            mesh.name = f"{row * len(poses) + column:06} {collection.name}"
            mesh.vertices.foreach_set("co", vertices.ravel())
            mesh.update()
            collection.objects.link(bpy.data.objects.new(mesh.name, mesh))
        bpy.data.meshes.remove(template)
    return collection
