"""A character's materials and posed meshes, as Blender data."""
from typing import Any

import bpy
import numpy

from .character import Character
from .pieces import Piece
from .table import Numbers

VERTEX_COLOURS = "Col"


def colour_attribute(material: int) -> str:
    return f"throng_colour_{material}"


def recolour_attribute(material: int) -> str:
    return f"throng_recolour_{material}"


def add_instance_attribute(tree: Any, name: str, location: tuple[int, int]) -> Any:
    node = tree.nodes.new("ShaderNodeAttribute")
    node.attribute_type, node.attribute_name, node.location = "INSTANCER", name, location
    return node


def add_vector_math(tree: Any, operation: str, first: Any, second: Any,
                    location: tuple[int, int]) -> Any:
    node = tree.nodes.new("ShaderNodeVectorMath")
    node.operation, node.location = operation, location
    tree.links.new(first, node.inputs[0])
    tree.links.new(second, node.inputs[1])
    return node.outputs[0]


def add_recolouring(tree: Any, material: int, colour: Any) -> Any:
    """The instance's attribute is added to the hue, and multiplies the saturation and value."""
    def add(kind: str, x: int, y: int, source: Any) -> Any:
        node = tree.nodes.new(kind)
        node.location = (x, y)
        if kind.endswith("Color"):
            node.mode = "HSV"
        for socket, output in zip(node.inputs, source):
            tree.links.new(output, socket)
        return node

    attribute = add_instance_attribute(tree, recolour_attribute(material), (-1300, 450))
    change = add("ShaderNodeSeparateXYZ", -1100, 450, [attribute.outputs["Vector"]])
    texel = add("ShaderNodeSeparateColor", -1100, 250, [colour])
    parts = []
    for row, operation in enumerate(("ADD", "MULTIPLY", "MULTIPLY")):
        node = add("ShaderNodeMath", -900, 500 - 170 * row,
                   [texel.outputs[row], change.outputs[row]])
        node.operation, node.use_clamp = operation, row > 0
        parts.append(node.outputs[0])
    wrap = add("ShaderNodeMath", -700, 500, parts[:1])
    wrap.operation = "FRACT"
    return add("ShaderNodeCombineColor", -500, 250, [wrap.outputs[0], *parts[1:]]).outputs[0]


def has_vertex_colours(character: Character, material: int) -> bool:
    return any(part["material"] == material and "COLOR_0" in part["attributes"]
               for mesh in character.document["meshes"] for part in mesh["primitives"])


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


def make_material(character: Character, number: int, recoloured: bool,
                  images: dict[int, Any]) -> Any:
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
    colour = add_instance_attribute(tree, colour_attribute(number), (-500, 600)).outputs["Color"]
    if has_vertex_colours(character, number):
        paint = tree.nodes.new("ShaderNodeVertexColor")
        paint.layer_name, paint.location = VERTEX_COLOURS, (-500, 750)
        colour = add_vector_math(tree, "MULTIPLY", colour, paint.outputs["Color"], (-300, 600))
    if "baseColorTexture" in surface:
        texture = add_texture(tree, character, surface["baseColorTexture"], images, (-1400, 200))
        texel = texture.outputs["Color"]
        if recoloured:
            texel = add_recolouring(tree, number, texel)
        colour = add_vector_math(tree, "MULTIPLY", colour, texel, (-200, 300))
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


def make_materials(character: Character, recoloured: list[int]) -> list[Any]:
    images: dict[int, Any] = {}
    return [make_material(character, number, number in recoloured, images)
            for number in range(len(character.document["materials"]))]


def make_template(character: Character, piece: Piece, vertices: Numbers,
                  materials: list[Any]) -> Any:
    mesh = bpy.data.meshes.new(character.document["meshes"][piece.mesh]["name"])
    mesh.from_pydata(vertices.tolist(), [], piece.triangles.tolist())
    used, slots = numpy.unique(piece.materials, return_inverse=True)
    for material in used:
        mesh.materials.append(materials[material])
    mesh.polygons.foreach_set("material_index", slots.astype(numpy.int32))
    mesh.polygons.foreach_set("use_smooth", [True] * len(slots))
    uvs = character.attribute(piece.mesh, "TEXCOORD_0")
    if uvs is not None and "textures" in character.document:
        flipped = uvs[piece.vertices[piece.triangles.ravel()]] * [1, -1] + [0, 1]
        mesh.uv_layers.new().data.foreach_set("uv", flipped.astype(numpy.float32).ravel())
    if any(has_vertex_colours(character, material) for material in used):
        colours = character.attribute(piece.mesh, "COLOR_0")
        paint = numpy.ones((len(vertices), 4)) if colours is None else colours[piece.vertices]
        mesh.attributes.new(VERTEX_COLOURS, "FLOAT_COLOR", "POINT").data.foreach_set(
            "color", paint.astype(numpy.float32).ravel())
    mesh.validate()
    return mesh


def make_collection(name: str, character: Character, pieces: list[Piece], placed: Numbers,
                    recoloured: list[int]) -> Any:
    """An object for each piece that bends in each pose, and one for each that is rigid. Geometry
    nodes count them by name."""
    collection = bpy.data.collections.new(name)
    materials = make_materials(character, recoloured)
    count = 0
    for piece in pieces:
        poses = (character.skin(piece.mesh, piece.vertices, placed) if piece.joint is None
                 else character.on_joint(piece.mesh, piece.joint)[None, piece.vertices])
        template = make_template(character, piece, poses[0], materials)
        for vertices in poses:
            mesh = template.copy()
            # A name that is taken gets a suffix, which leaves the order as it is.
            mesh.name = f"{count:06} {collection.name}"
            mesh.vertices.foreach_set("co", vertices.astype(numpy.float32).ravel())
            mesh.update()
            collection.objects.link(bpy.data.objects.new(mesh.name, mesh))
            count += 1
        bpy.data.meshes.remove(template)
    return collection
