"""glTF as it is published: compressed, quantized, transformed, and under other names."""
import math

import numpy

from assets import CORNERS, TRIANGLES, UVS, AssetCase, Gltf, banner, encoded, flat, meshopt, png
from harness import SHARED, main, needs_shared

MESHOPT = "EXT_meshopt_compression"


def packed_view(gltf, stream, count, stride, **packing):
    packing = {**gltf.store(stream), "count": count, "byteStride": stride, **packing}
    return gltf.add("bufferViews", {
        "buffer": 1, "byteLength": count * stride, "extensions": {MESHOPT: packing},
        **({"byteStride": stride} if packing["mode"] == "ATTRIBUTES" else {})})


def packed_attribute(gltf, values, width, normalized=False, **packing):
    """`values` has rows of whole words, of which `width` components count."""
    stride = values[0].nbytes
    stream = meshopt("meshopt_encodeVertexBuffer", values.tobytes(), len(values), stride)
    view = packed_view(gltf, stream, len(values), stride, mode="ATTRIBUTES", **packing)
    return gltf.accessor(values[:, :width], view, normalized=normalized)


def compressed_panel():
    gltf = Gltf()
    gltf.require(MESHOPT)
    gltf.require("KHR_mesh_quantization")
    gltf.json["buffers"] = [{"byteLength": 1000, "extensions": {MESHOPT: {"fallback": True}}}]
    gltf.json["nodes"][0]["scale"] = [0.001] * 3
    stream = meshopt("meshopt_encodeIndexBuffer", TRIANGLES.astype("u4").tobytes(), 6)
    gltf.primitive["indices"] = gltf.accessor(
        TRIANGLES, packed_view(gltf, stream, 6, 2, mode="TRIANGLES"))
    gltf.primitive["attributes"] = {
        "POSITION": packed_attribute(gltf, numpy.c_[CORNERS * 1000, [0] * 4].astype("i2"), 3),
        # On the octahedron, (3, 0, 4) / 7.
        "NORMAL": packed_attribute(gltf, numpy.array([[54, 0, 127, 0]] * 4, "i1"), 3, True,
                                   filter="OCTAHEDRAL"),
        "TEXCOORD_0": packed_attribute(gltf, (UVS * 65535).astype("u2"), 2, True)}
    return gltf


# The panel's positions and triangles, from Draco's encoder.
DRACO_PANEL = bytes.fromhex(
    "445241434f0202010000000204010001020002030101000903000000000080be0000000000000000"
    "0000803e00000000000000000000803e0000803f00000000000080be0000803f00000000")


class Published(AssetCase):
    def test_compressed_and_quantized_geometry_is_unpacked(self):
        baked = self.bake_model(compressed_panel())
        self.assertEqual(self.said, "")
        positions = baked.corners("POSITION")
        self.assert_near(sorted(positions.tolist()), sorted(CORNERS[TRIANGLES].tolist()))
        self.assert_near(baked.corners("TEXCOORD_0"),
                         numpy.c_[2 * positions[:, 0] + 0.5, 1 - positions[:, 1]])
        self.assert_near(baked.corners("NORMAL"), [[0.6, 0, 0.8]] * 6, 0.02)

    def test_a_quantized_mesh_keeps_the_name_of_its_object(self):
        gltf = compressed_panel()
        gltf.json["nodes"] = [{"name": "Shield", "children": [1]}, {"mesh": 0}]
        (self.folder / "model.glb").write_bytes(gltf.bytes())
        self.write_cast("model.glb")
        self.assertRegex(self.throng("inspect", "scene.throng").stdout, r"\n +Shield +2 ")

    def test_draco_is_left_to_assimp_and_named_if_that_fails(self):
        for stream, status in [(DRACO_PANEL, 0), (DRACO_PANEL[:20], 1)]:
            gltf = Gltf()
            gltf.require("KHR_draco_mesh_compression")
            del gltf.primitive["attributes"]["TEXCOORD_0"]
            for accessor in gltf.json["accessors"]:
                del accessor["bufferView"]
            gltf.json["accessors"][0]["componentType"] = 5125
            gltf.primitive["extensions"] = {"KHR_draco_mesh_compression": {
                "bufferView": gltf.view(stream), "attributes": {"POSITION": 0}}}
            baked = self.bake_model(gltf, status=status)
            if baked:
                self.assert_near(sorted(baked.corners("POSITION").tolist()),
                                 sorted(CORNERS[TRIANGLES].tolist()), 0.001)
        self.assertIn("without KHR_draco_mesh_compression", self.said)

    def test_a_sparse_blend_shape_keeps_its_weight_at_rest(self):
        gltf = Gltf()
        target = gltf.add("accessors", {
            "componentType": 5126, "type": "VEC3", "count": 4, "sparse": {
                "count": 1, "indices": {"bufferView": gltf.view(b"\2"), "componentType": 5121},
                "values": {"bufferView": gltf.view(numpy.array([0, 1, 0], "f4").tobytes())}}})
        gltf.primitive["targets"] = [{"POSITION": target}]
        gltf.json["meshes"][0]["weights"] = [0.25]
        self.assert_near(self.bake_model(gltf).corners("POSITION")[:, 1], [0, 0, 1.25, 0, 1.25, 1])

    def test_a_texture_transform_moves_the_uvs_that_it_names(self):
        gltf = Gltf()
        gltf.require("KHR_texture_transform")
        gltf.primitive["attributes"]["TEXCOORD_1"] = gltf.accessor(UVS / 2)
        transform = {"offset": [0.1, 0.2], "scale": [2, 4], "rotation": math.pi / 2, "texCoord": 1}
        gltf.material["pbrMetallicRoughness"] = {"baseColorTexture": {
            **gltf.texture(png(banner())), "extensions": {"KHR_texture_transform": transform}}}
        gltf.material["occlusionTexture"] = gltf.texture(png(flat(9, 9, 9)))
        baked = self.bake_model(gltf)
        u, v = UVS[TRIANGLES].T
        self.assert_near(baked.corners("TEXCOORD_0"), numpy.c_[0.1 + 2 * v, 0.2 - u])
        self.assertIn('the occlusionTexture of the material "Cloth" is left out', self.said)

    def test_webp_becomes_png_or_if_it_is_lossy_jpeg(self):
        gltf = Gltf(alphaMode="BLEND")
        veil = banner()
        veil[:, :, 3] = 100
        gltf.material["pbrMetallicRoughness"] = {"baseColorTexture": gltf.texture(
            encoded(veil, "libwebp", "-lossless", "1"), "EXT_texture_webp")}
        gltf.material["normalTexture"] = gltf.texture(
            encoded(flat(128, 100, 240), "libwebp"), "EXT_texture_webp")
        baked = self.bake_model(gltf, "avatar.VRM")
        self.assertEqual(self.said, "")
        self.assert_near(baked.pixels(baked.surface["baseColorTexture"]), veil, 0)
        self.assert_near(baked.pixels(baked.material["normalTexture"]), flat(128, 100, 240), 6)
        self.assertEqual([image["mimeType"] for image in baked.json["images"]],
                         ["image/png", "image/jpeg"])

    def test_what_is_not_read_is_named_by_its_extension(self):
        gltf = Gltf()
        gltf.require("KHR_materials_sheen")
        gltf.material["pbrMetallicRoughness"] = {
            "baseColorTexture": gltf.texture(b"\xabKTX 20\xbb", "KHR_texture_basisu")}
        self.bake_model(gltf)
        self.assertRegex(self.said, "(?s)KHR_texture_basisu.*KHR_materials_sheen")
        gltf.require("EXT_unheard_of")
        self.bake_model(gltf, status=1)
        self.assertIn("needs the glTF extension EXT_unheard_of", self.said)

        newer = compressed_panel()
        start = newer.json["bufferViews"][-1]["extensions"][MESHOPT]["byteOffset"]
        newer.buffer = newer.buffer[:start] + b"\xaf" + newer.buffer[start + 1:]
        self.bake_model(newer, status=1)
        self.assertIn(f"uses {MESHOPT} in a form", self.said)

    def test_data_out_of_range_is_refused(self):
        for key, value, words in [("count", 5, "bufferViews[1]"), ("byteOffset", -4, "Views[1]"),
                                  ("bufferView", 99, "bufferViews[99]"), ("type", 3, "sors[1]")]:
            gltf = Gltf()
            gltf.json["accessors"][1][key] = value
            (self.folder / "bad.glb").write_bytes(gltf.bytes())
            self.assertIn(words, self.throng("inspect", "bad.glb", status=1).stderr)
        gltf = compressed_panel()
        gltf.json["bufferViews"][-1]["extensions"][MESHOPT]["count"] = 2e9
        (self.folder / "bad.glb").write_bytes(gltf.bytes())
        self.assertIn("unpacks to more", self.throng("inspect", "bad.glb", status=1).stderr)

    @needs_shared
    def test_a_published_person_is_shared_and_reduced(self):
        self.write_cast(SHARED / "assets/characters/valid/Black_F_3_Casual.glb", each=3)
        whole = self.bake()
        self.assertEqual(self.said, "")
        self.assertEqual([len(whole.json[key]) for key in ("skins", "meshes", "images")], [3, 1, 2])
        light = self.bake("light.glb", "--triangles", 4000)
        self.assertIn(len(light.corners("POSITION")) // 3, range(3800, 4001))
        self.assert_near(numpy.ptp(light.corners("POSITION"), axis=0),
                         numpy.ptp(whole.corners("POSITION"), axis=0), 0.02)

        def motion(baked):
            (animation,) = baked.json["animations"]
            return {(baked.json["nodes"][channel["target"]["node"]]["name"],
                     channel["target"]["path"]):
                    baked.values(animation["samplers"][channel["sampler"]]["output"]).tobytes()
                    for channel in animation["channels"]}

        self.assertLessEqual(motion(light).items(), motion(whole).items())
        names = {node["name"] for node in light.json["nodes"]}
        self.assertIn("LeftHandIndex2", names)
        self.assertNotIn("HeadEnd_end", names)


main()
