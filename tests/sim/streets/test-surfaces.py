"""How people walk on each kind of surface that a map gives, and how it is exported."""
import json
import struct

import numpy

import harness
from maps import Case, Map, box


def inside(points, west, south, east, north):
    return ((points > (west, south)) & (points < (east, north))).all(axis=1)


class Surfaces(Case):
    def walk(self, made, start, goal, **settings):
        """Every place that 12 people step on, who all get from one point to the other."""
        scene = self.load(made)
        for name, (x, y) in ("start", start), ("goal", goal):
            scene["areas"].append({"name": name, "outline": box(x - 2, y - 2, x + 2, y + 2)})
        scene.update(fps=6, duration=110, **settings,
                     groups=[{"name": "people", "count": 12, "from": "start", "to": "goal"}])
        self.throng("simulate", self.write_scene(scene), "-o", "tracks.csv")
        rows = numpy.genfromtxt(self.folder / "tracks.csv", delimiter=",", names=True)
        points = numpy.column_stack([rows["x"], rows["y"]])
        near = numpy.hypot(*(points - goal).T) < 4
        self.assertEqual(len(set(rows["id"][near])), 12)
        return points

    def assert_crossed_between(self, points, half_width, south, north):
        """Of a band that runs north through the middle of the map."""
        on_it = points[abs(points[:, 0]) < half_width, 1]
        self.assertGreater(on_it.min(), south)
        self.assertLess(on_it.max(), north)

    def test_a_road_is_crossed_at_its_crossing(self):
        made = Map()
        made.node((0, 30), highway="crossing")
        made.way([(0, -60), (0, 30), (0, 60)], highway="primary", width=12)
        self.assert_crossed_between(self.walk(made, (-15, -10), (15, -10)), 5.9, 28, 32)
        self.assertNotIn("Unmarked", self.said)

    def test_every_block_of_a_map_without_crossings_can_be_reached(self):
        made = Map()
        made.way([(0, -60), (0, 0)], highway="residential")
        made.way([(0, 60), (0, 0)], highway="residential")
        made.way([(-110, 0), (0, 0), (110, 0)], highway="secondary")
        points = self.walk(made, (-30, -30), (30, 30))
        on_road = points[(abs(points[:, 0]) < 2.9) | (abs(points[:, 1]) < 3.9)]
        self.assertLess(abs(on_road).max(), 9)
        self.assertIn("near: 4", self.said)

    def test_a_road_leaves_room_beside_its_buildings(self):
        made = Map()
        made.way([(0, -60), (0, 60)], highway="primary")
        made.way(box(-100, -20, -4, 20), building="yes")
        made.way(box(4, -20, 100, 20), building="yes")
        points = self.walk(made, (-10, -30), (-10, 30))
        self.assertLess(points[:, 0].max(), -2)

    def test_water_is_crossed_by_a_footbridge_or_beside_the_road_on_its_bridge(self):
        for highway, south, north in ("footway", 23, 27), ("tertiary", 18, 21.6):
            made = Map()
            made.way(box(-10, -60, 10, 60), natural="water")
            made.way([(-10, 25), (10, 25)], highway=highway, bridge="yes")
            made.way([(-30, -20), (30, -20)], highway="service", tunnel="yes", layer=-1)
            self.assert_crossed_between(self.walk(made, (-25, -20), (25, -20)), 9.9, south, north)

    def test_a_river_with_only_its_near_banks_and_the_sea_are_water(self):
        made = Map()
        banks = [made.way([(x, -70), (x, 0), (x, 70)]) for x in (-10, 10)]
        made.relation(banks + [9999], [], natural="water")
        made.way([(0, -70), (0, 70)], waterway="river")
        made.way([(80, -70), (80, 70)], natural="coastline")
        waters = [numpy.array(it["outline"])[:, 0] for it in self.load(made)["surfaces"]
                  if "outline" in it]
        self.assertEqual(sorted((round(x.min()), round(x.max())) for x in waters),
                         [(-10, 10), (80, 100)])

    def test_rails_are_crossed_where_a_path_does(self):
        made = Map()
        made.way([(0, -60), (0, 60)], railway="rail")
        made.way([(-9, 20), (9, 20)], highway="footway")
        self.assert_crossed_between(self.walk(made, (-15, 0), (15, 0)), 2.4, 18, 22)

    def test_a_passage_and_an_overhang_are_walked_through(self):
        for is_passage in True, False:
            made = Map()
            if is_passage:
                made.way(box(-8, -60, 8, 60), building="yes")
                made.way([(-8, 20), (8, 20)], highway="footway", tunnel="building_passage")
            else:
                for south, north, underside in (-60, 18, 0), (18, 22, 4), (22, 60, 0):
                    made.way(box(-8, south, 8, north), building__part="yes", min_height=underside)
            self.assert_crossed_between(self.walk(made, (-15, 0), (15, 0)), 7.9, 18, 22)

    def test_people_keep_to_the_path_through_a_lawn(self):
        made = Map()
        made.way(box(-20, -60, 20, 60), landuse="grass")
        made.way([(-25, 15), (25, 15)], highway="footway", width=4)
        self.assert_crossed_between(self.walk(made, (-28, 0), (28, 0)), 18, 12, 18)

    def test_steps_and_lanes_are_avoided_where_that_is_little_further(self):
        for highway in "steps", "service":
            made = Map()
            made.way([(-20, 0), (20, 0)], highway=highway, width=6)
            self.assertFalse(inside(self.walk(made, (-30, 0), (30, 0)), -15, -2.5, 15, 2.5).any())

    def test_each_kind_is_exported_with_its_material_and_covers_the_ground_once(self):
        kinds = {"road": "Asphalt", "lane": "Setts", "steps": "Steps", "green": "Grass",
                 "water": "Water", "rail": "Ballast", "bridge": "Bridge"}
        scene = {"duration": 0.1, "ground": {"outline": box(0, 0, 100, 10)},
                 "groups": [{"name": "one", "agents": [{"at": [95, 5]}]}],
                 "surfaces": [{"kind": kind, "outline": box(10 * i, -5, 80, 15)}
                              for i, kind in enumerate(kinds)]}
        scene["surfaces"][-1]["holes"] = [{"outline": box(70, 0, 80, 10)}]
        self.throng("bake", self.write_scene(scene), "--with-set", "-o", "set.glb")
        areas = self.upward_areas(self.folder / "set.glb")
        for name in kinds.values():
            self.assertAlmostEqual(areas[name], 200 if name == "Ballast" else 100, delta=0.1)
        self.assertAlmostEqual(areas["Paving"], 200, delta=0.1)

    @staticmethod
    def upward_areas(path):
        data = path.read_bytes()
        length = struct.unpack_from("<I", data, 12)[0]
        model, areas = json.loads(data[20:20 + length]), {}

        def read(index, width):
            it = model["accessors"][index]
            view = model["bufferViews"][it["bufferView"]]
            kind = numpy.dtype({5123: "u2", 5125: "u4", 5126: "f4"}[it["componentType"]])
            start = 28 + length + view.get("byteOffset", 0) + it.get("byteOffset", 0)
            stride = view.get("byteStride", width * kind.itemsize)
            return numpy.ndarray((it["count"], width), kind, data, start, (stride, kind.itemsize))

        for part in (part for mesh in model["meshes"] for part in mesh["primitives"]):
            corners = read(part["attributes"]["POSITION"], 3)[read(part["indices"], 1)]
            a, b, c = corners.reshape(-1, 3, 3).transpose(1, 0, 2)
            areas[model["materials"][part["material"]]["name"]] = (
                numpy.cross(b - a, c - a)[:, 1].sum() / 2)
        return areas


if __name__ == "__main__":
    harness.main()
