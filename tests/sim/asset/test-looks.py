"""Textures, maps, vertex colours and alpha, from the artist's file to each export."""
import shutil

import numpy

from assets import TRIANGLES, UVS, AssetCase, Baked, Gltf, banner, encoded, flat, png
from harness import SHARED, main, needs_shared

PANEL_OBJ = """mtllib panel.mtl
v -0.25 0 0\nv 0.25 0 0\nv 0.25 1 0\nv -0.25 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1
usemtl Cloth\nf 1/1 2/2 3/3 4/4
"""
COLOURS = numpy.array([[255, 0, 0, 0], [0, 255, 0, 0], [0, 0, 255, 0], [51, 51, 51, 0]], "u1")


def dressed_panel():
    gltf = Gltf(alphaMode="BLEND", emissiveFactor=[1, 0.5, 0])
    sampler = gltf.add("samplers", {"wrapS": 33071, "magFilter": 9728})
    gltf.material.update(
        pbrMetallicRoughness={
            "baseColorFactor": [1, 0.5, 1, 1], "roughnessFactor": 0.5,
            "baseColorTexture": gltf.texture(png(flat(200, 255, 0, 100)), sampler=sampler),
            "metallicRoughnessTexture": gltf.texture(png(flat(0, 200, 60)))},
        normalTexture={**gltf.texture(png(flat(128, 128, 255))), "scale": 0.5},
        occlusionTexture={**gltf.texture(png(flat(90, 0, 0))), "strength": 0.25},
        emissiveTexture=gltf.texture(png(flat(40, 255, 255))))
    return gltf


def painted_panel(**material):
    gltf = Gltf(**material)
    gltf.primitive["attributes"]["COLOR_0"] = gltf.accessor(
        COLOURS[:, :3], gltf.view(COLOURS.tobytes(), byteStride=4), normalized=True)
    return gltf


class Looks(AssetCase):
    def test_every_map_reaches_gltf(self):
        baked = self.bake_model(dressed_panel())
        self.assertEqual(self.said, "")
        material, surface = baked.material, baked.surface
        for reference, colour in [(surface["baseColorTexture"], (200, 255, 0, 100)),
                                  (surface["metallicRoughnessTexture"], (0, 200, 60)),
                                  (material["normalTexture"], (128, 128, 255)),
                                  (material["occlusionTexture"], (90, 0, 0)),
                                  (material["emissiveTexture"], (40, 255, 255))]:
            self.assertEqual(baked.file(reference), png(flat(*colour)))
        self.assertEqual(
            [material["alphaMode"], material["emissiveFactor"], material["normalTexture"]["scale"],
             material["occlusionTexture"]["strength"], surface["roughnessFactor"],
             surface["metallicFactor"]], ["BLEND", [1, 0.5, 0], 0.5, 0.25, 0.5, 1])
        (sampler,) = baked.json["samplers"]
        self.assertEqual([sampler["wrapS"], sampler["wrapT"], sampler["magFilter"]],
                         [33071, 10497, 9728])

    def test_maps_go_through_fbx_with_their_factors(self):
        self.bake_model(dressed_panel(), output="through.fbx")
        self.assertIn("FBX has no occlusion maps", self.said)
        self.write_cast("through.fbx")
        baked = self.bake()
        self.assertEqual(self.said, "")
        self.assertEqual(baked.material["alphaMode"], "BLEND")
        for reference, colour in [(baked.surface["baseColorTexture"], (200, 188, 0, 100)),
                                  (baked.surface["metallicRoughnessTexture"], (255, 100, 60)),
                                  (baked.material["emissiveTexture"], (40, 188, 0))]:
            self.assert_near(baked.pixels(reference), flat(*colour), 1)

    def test_vertex_colours_reach_gltf_and_go_through_fbx(self):
        expected = numpy.c_[COLOURS[TRIANGLES, :3] / 255, [1] * 6]
        baked = self.bake_model(painted_panel(
            alphaMode="MASK", alphaCutoff=0.25, extensions={"KHR_materials_unlit": {}}))
        self.assert_near(baked.corners("COLOR_0"), expected)
        self.assertEqual(baked.material["alphaCutoff"], 0.25)
        self.assertEqual(list(baked.material["extensions"]), baked.json["extensionsUsed"])
        self.bake("through.fbx")
        self.assertIn("FBX has no unlit materials", self.said)
        self.write_cast("through.fbx")
        self.assert_near(self.bake().corners("COLOR_0"), expected)

    def test_a_set_keeps_its_looks_too(self):
        gltf = painted_panel()
        gltf.material["occlusionTexture"] = gltf.texture(png(banner()))
        gltf.json["nodes"][0].update(rotation=[-0.5 ** 0.5, 0, 0, 0.5 ** 0.5], scale=[20, 10, 1])
        (self.folder / "floor.glb").write_bytes(gltf.bytes())
        self.write_scene({"throng": 1, "duration": 1, "ground": {"mesh": "floor.glb"},
                          "groups": [{"name": "g", "agents": [{"at": [0, 5]}]}]})
        baked = self.bake("out.glb", "--with-set")
        self.assert_near(baked.corners("COLOR_0")[:, :3], COLOURS[TRIANGLES, :3] / 255)
        self.bake("out.fbx", "--with-set")
        self.assertIn('no occlusion maps, so those of "floor.glb"', self.said)

    def bake_obj(self, *lines):
        (self.folder / "panel.mtl").write_text("\n".join(["newmtl Cloth", *lines, ""]))
        return self.bake_model(PANEL_OBJ.encode(), "panel.obj")

    def test_tga_tiff_and_bmp_are_read(self):
        for name, codec in [("a.tga", "targa"), ("b.tif", "tiff"), ("c.bmp", "bmp")]:
            (self.folder / name).write_bytes(encoded(banner(), codec, "-pix_fmt",
                                                     "rgb24" if codec == "tiff" else "bgr24"))
        baked = self.bake_obj("map_Kd a.tga", "map_Ke b.tif", "norm c.bmp")
        self.assertEqual(self.said, "")
        for reference in (baked.surface["baseColorTexture"], baked.material["emissiveTexture"],
                          baked.material["normalTexture"]):
            self.assert_near(baked.pixels(reference), banner(), 0)
        self.assert_near(baked.corners("TEXCOORD_0")[:, 1], 1 - baked.corners("POSITION")[:, 1])

    def test_translucent_texels_keep_their_colour(self):
        for name, codec in [("veil.tga", "targa"), ("veil.tiff", "tiff")]:
            with self.subTest(name):
                (self.folder / name).write_bytes(encoded(flat(200, 100, 50, 128), codec))
                baked = self.bake_obj(f"map_Kd {name}", f"map_d {name}")
                self.assertEqual(baked.material["alphaMode"], "BLEND")
                self.assert_near(baked.pixels(baked.surface["baseColorTexture"]),
                                 flat(200, 100, 50, 128), 2)

    def test_a_texture_is_found_under_another_extension_and_case(self):
        (self.folder / "Textures").mkdir()
        (self.folder / "Textures/SKIN.PNG").write_bytes(png(banner()))
        holes = numpy.hstack([flat(0, 0, 0)[:, :4], flat(255, 255, 255)[:, 4:]])
        (self.folder / "holes.png").write_bytes(png(holes))
        (self.folder / "glow.dds").write_bytes(b"DDS " + bytes(200))
        baked = self.bake_obj("map_Kd D:\\art\\skin.tga", "map_d holes.png", "map_Ke glow.dds",
                              "map_Ks shine.png", "norm lost.png")
        self.assert_near(baked.pixels(baked.surface["baseColorTexture"]),
                         numpy.dstack([banner()[:, :, :3], holes[:, :, 0]]), 0)
        self.assertEqual(baked.material["alphaMode"], "MASK")
        self.assertNotIn("emissiveFactor", baked.material)
        for words in ("lost.png is missing", "glow.dds cannot be read", "left out: specular maps"):
            self.assertIn(words, self.said)

    def test_characters_share_a_texture_that_both_have(self):
        for name in ("a.glb", "b.glb"):
            (self.folder / name).write_bytes(dressed_panel().bytes())
        self.write_cast("a.glb", "b.glb")
        baked = self.bake()
        self.assertEqual([len(baked.json[key]) for key in ("materials", "images")], [2, 5])

    def test_triangles_limits_every_kind_of_export(self):
        self.write_scene({"throng": 1, "duration": 1,
                          "groups": [{"name": "g", "agents": [{"at": [0, 0], "to": [5, 0]}]}]})
        self.bake("out.crowd", "--triangles", 500)
        self.throng("bake", "scene.throng", "-o", "out.glb", "--split", "--triangles", 500)
        for file in ("out_character_0.glb", "out/g_0.glb"):
            baked = Baked(self.folder / file)
            for mesh in baked.json["meshes"]:
                count = sum(len(baked.values(part["indices"])) for part in mesh["primitives"])
                self.assertIn(count // 3, range(400, 501))
        self.bake("out.fbx", "--triangles", 3, status=2)
        self.assertIn("a whole number from 100", self.said)

    def test_a_faceted_mesh_is_reduced_with_its_uvs_and_without_what_it_hides(self):
        """A spindle round a small one. Every edge is a seam of normals."""
        def tube(radius, low, high, steps):
            cells = numpy.indices((steps, steps)).reshape(2, -1).T[:, None]
            uvs = ((cells + UVS[TRIANGLES]) / steps).reshape(-1, 2)
            angle = 2 * numpy.pi * (uvs[:, 0] % 1)
            reach = radius * numpy.sin(numpy.pi * uvs[:, 1]).round(6)
            return numpy.c_[reach * numpy.sin(angle), high - (high - low) * uvs[:, 1],
                            reach * numpy.cos(angle)], uvs

        (outer, uvs), (inner, inner_uvs) = tube(0.3, 0, 1, 31), tube(0.1, 0.4, 0.6, 8)
        positions = numpy.vstack([outer, inner]).astype("f4")
        a, b, c = positions.reshape(-1, 3, 3).transpose(1, 0, 2)
        gltf = Gltf()
        gltf.primitive.pop("indices")
        gltf.primitive["attributes"] = {
            "POSITION": gltf.accessor(positions),
            "NORMAL": gltf.accessor(numpy.cross(b - a, c - a).repeat(3, axis=0) * 1000),
            "TEXCOORD_0": gltf.accessor(numpy.vstack([uvs, inner_uvs + 5]).astype("f4"))}
        self.bake_model(gltf)
        baked = self.bake("light.glb", "--triangles", 300)
        kept = baked.corners("TEXCOORD_0")
        self.assertIn(len(kept) // 3, range(280, 301))
        self.assertLessEqual(kept.max(), 1)
        in_place = abs(kept[:, 1] - (1 - baked.corners("POSITION")[:, 1])) < 1e-4
        self.assertGreater(in_place.mean(), 0.95)
        x, _, z = baked.corners("POSITION").reshape(-1, 3, 3).transpose(2, 0, 1)
        off_the_poles = (numpy.hypot(x, z) > 0.1).all(axis=1)
        self.assertLess(numpy.ptp(kept[:, 0].reshape(-1, 3)[off_the_poles], axis=1).max(), 0.4)

    @needs_shared
    def test_a_biped_finds_its_textures_as_tga_or_png(self):
        shutil.copy(SHARED / "assets/characters/rocketbox/Female_Adult_01.fbx", self.folder)
        hair = banner()
        hair[:, :8, 3] = 0
        (self.folder / "f001_opacity_color.tga").write_bytes(encoded(hair, "targa"))
        for name in ("body_color", "body_normal", "head_color", "head_normal"):
            (self.folder / f"f001_{name}.png").write_bytes(png(banner()))
        self.write_cast("Female_Adult_01.fbx")
        materials = self.bake().json["materials"]
        self.assertRegex(self.said, r"\A[^\n]*left out: specular maps\Z")
        self.assertEqual(
            sorted(("baseColorTexture" in material["pbrMetallicRoughness"],
                    "normalTexture" in material, material.get("alphaMode", ""))
                   for material in materials),
            [(True, False, "MASK"), (True, True, ""), (True, True, "")])


main()
