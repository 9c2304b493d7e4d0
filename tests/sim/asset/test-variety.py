"""Folders of models, optional parts, colours and props, from the scene to the exported file."""
import collections
import colorsys

import numpy

from assets import CORNERS, AssetCase, Gltf, decoded, flat, png
from harness import SHARED, main, needs_shared


def panel(material="Cloth", texel=None, others=()):
    """`others` are further meshes, each with a material of its own name."""
    gltf = Gltf(name=material)
    if texel:
        gltf.material["pbrMetallicRoughness"] = {
            "baseColorTexture": gltf.texture(png(flat(*texel)))}
    for number, name in enumerate(others, 1):
        corners = gltf.accessor(CORNERS + numpy.array([0, 0, 0.1 * number], "f4"))
        primitive = {**gltf.primitive, "material": gltf.add("materials", {"name": name}),
                     "attributes": {"POSITION": corners}}
        node = gltf.add("nodes", {"name": name,
                                  "mesh": gltf.add("meshes", {"primitives": [primitive]})})
        gltf.json["nodes"][0].setdefault("children", []).append(node)
    return gltf.bytes()


def worn(baked):
    """For each agent, its materials by their names without the number of the look."""
    return [{baked.json["materials"][primitive["material"]]["name"].rstrip("0123456789")
             .removesuffix("_"): baked.json["materials"][primitive["material"]]
             for primitive in baked.json["meshes"][node["mesh"]]["primitives"]}
            for node in baked.json["nodes"] if "skin" in node]


def to_linear(encoded):
    value = numpy.asarray(encoded) / 255
    return numpy.where(value <= 0.04045, value / 12.92, ((value + 0.055) / 1.055) ** 2.4)


def shown(baked, material):
    """Its linear colour, as a reader of glTF works it out."""
    surface = material["pbrMetallicRoughness"]
    texture = surface.get("baseColorTexture")
    texel = to_linear(baked.pixels(texture)[8, 8, :3]) if texture else 1
    return texel * numpy.array(surface["baseColorFactor"][:3])


class Variety(AssetCase):
    def cast(self, character=None, count=40, **group):
        scene = {"throng": 1, "duration": 1,
                 "groups": [{"name": "g", **group,
                             "agents": [{"at": [i % 8, i // 8]} for i in range(count)]}],
                 "cameras": [{"name": "front", "at": [0, -1.2, 0.5], "look_at": [0, 0, 0.5]}]}
        if character:
            scene["characters"] = [{"name": "c", **character}]
            scene["groups"][0]["character"] = "c"
        self.write_scene(scene)

    def problems(self, status=0):
        return self.throng("check", "scene.throng", status=status).stderr

    def test_a_folder_of_models_is_shared_out(self):
        (self.folder / "people").mkdir()
        for name in "ABC":
            (self.folder / f"people/{name}.glb").write_bytes(panel(name))
        for model, expected in ("people", "ABC"), ("people/?.GLB", "ABC"), ("people/b*", "B"):
            self.cast({"model": model}, 12)
            counts = collections.Counter(name for agent in worn(self.bake()) for name in agent)
            self.assertEqual(counts, {name: 12 // len(expected) for name in expected})
        self.cast({"model": "people/*.fbx"})
        self.assertRegex(self.problems(1), r"characters\[0\].model: .*people/\*.fbx")

    def test_each_wears_one_mesh_of_a_part_by_chance(self):
        (self.folder / "kit.glb").write_bytes(panel(others=["HairA", "HairB", "Scarf"]))
        self.cast({"model": "kit.glb",
                   "parts": [{"meshes": "Hair*"}, {"meshes": ["Scarf", "Skarf"], "chance": 0.3}]})
        agents = worn(self.bake())
        self.assertRegex(self.said, r'parts\[1\].meshes\[1\].*"Skarf"; the nearest is "Scarf"')
        for agent in agents:
            self.assertIn("Cloth", agent)
            self.assertEqual(("HairA" in agent) + ("HairB" in agent), 1)
        self.assertTrue(10 <= sum("HairA" in agent for agent in agents) <= 30)
        self.assertTrue(4 <= sum("Scarf" in agent for agent in agents) <= 20)

    def test_a_texture_turns_within_its_range_of_hue_in_few_copies(self):
        (self.folder / "red.glb").write_bytes(panel(texel=(200, 0, 0)))
        self.cast({"model": "red.glb", "vary": [{"materials": "cl*", "hue": [90, 150]},
                                                {"brightness": [0.5, 1]}]})
        baked = self.bake()
        self.assertIn(len(baked.json["images"]), range(6, 9))
        for material in baked.json["materials"]:
            hue, _, value = colorsys.rgb_to_hsv(*shown(baked, material))
            self.assertTrue(90 <= 360 * hue <= 150, hue)
            self.assertTrue(0.5 <= value / to_linear(200) <= 1, value)

    def test_a_team_colour_shows_on_a_texture_in_gltf_fbx_and_pictures(self):
        (self.folder / "red.glb").write_bytes(panel(texel=(120, 10, 10)))
        self.cast({"model": "red.glb"}, 1, colours={"Cloth": "#2050c0"}, face=[0, -9])
        baked = self.bake()
        self.assert_near(shown(baked, baked.material), to_linear([0x20, 0x50, 0xc0]), 0.01)
        self.bake("out.fbx")
        fbx = (self.folder / "out.fbx").read_bytes()
        picture = fbx[fbx.index(b"\x89PNG"):fbx.index(b"IEND") + 8]
        self.assert_near(decoded(picture)[8, 8, :3], [0x20, 0x50, 0xc0], 2)
        self.throng("render", "scene.throng", "--camera", "front", "--frames", "0", "--size",
                    "16x16", "-o", "out.png")
        red, green, blue = decoded((self.folder / "out.png").read_bytes())[8, 8, :3].astype(int)
        self.assertGreater(blue, green + 20)
        self.assertGreater(green, red + 10)

    def test_a_team_of_mannequins_has_its_colours_and_its_share_of_props(self):
        (self.folder / "sign.glb").write_bytes(panel("Sign"))
        self.cast(colours={"top": ["#ff0000", "#0000ff"]},
                  props=[{"prop": "cap", "chance": 0.5}, {"prop": "beanie", "chance": 0.5},
                         {"prop": "flag", "chance": 0.25}, {"prop": "sign.glb", "joint": "chest"}])
        baked = self.bake()
        agents = worn(baked)
        for material in "Top", "Flag":
            self.assertEqual({tuple(shown(baked, agent[material])) for agent in agents
                              if material in agent}, {(1, 0, 0), (0, 0, 1)})
        self.assertGreater(len({tuple(shown(baked, agent["Skin"])) for agent in agents}), 5)
        for agent in agents:
            self.assertEqual(("Cap" in agent) + ("Beanie" in agent), 1)
            self.assertIn("Sign", agent)
        self.assertTrue(3 <= sum("Flag" in agent for agent in agents) <= 18)

    def test_check_names_each_mistake(self):
        for group, status, expected in [
            ({"props": ["umbrela"]}, 1, r'props\[0\].prop: .*nearest is "umbrella"'),
            ({"props": ["lost.glb"]}, 1, r"props\[0\].prop: .*lost.glb"),
            ({"props": [{"prop": "cup", "joint": "left_hnd"}]}, 1, r'joint: .*is "left_hand"'),
            ({"colours": {"Top": ["red"]}}, 1, r"colours.Top\[0\]: .*#rrggbb"),
            ({"colours": {"Jersey": "#ff0000"}}, 0, r'no material called "Jersey".*"Top"'),
        ]:
            self.cast(count=1, **group)
            self.assertRegex(self.problems(status), expected)

    @needs_shared
    def test_the_top_of_a_person_in_one_texture_is_found(self):
        self.cast({"model": str(SHARED / "assets/characters/valid/Asian_M_2_Casual.glb")}, 1,
                  colours={"top": "#ff0000"})
        baked = self.bake()
        heights = {}
        for primitive in baked.json["meshes"][0]["primitives"]:
            name = baked.json["materials"][primitive["material"]]["name"]
            corners = baked.values(primitive["indices"])[:, 0]
            heights[name] = baked.values(primitive["attributes"]["POSITION"])[corners, 1]
        low, high = numpy.quantile(heights["_Body_top_0"], [0.02, 0.98]) / heights["_Body_0"].max()
        self.assertTrue(0.48 < low < 0.64 and 0.78 < high < 0.88, (low, high))


if __name__ == "__main__":
    main()
