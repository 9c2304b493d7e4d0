"""`throng import`, on maps whose every length is known."""
import json
import math

import harness

LATITUDE, LONGITUDE = 52.0, 13.0
# The lengths of a degree there, in metres.
NORTH, EAST = 111267.35, 68678.02


def degrees(x, y):
    return LONGITUDE + x / EAST, LATITUDE + y / NORTH


def box(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north), (west, south)]


def area(outline):
    return abs(sum(a[0] * b[1] - a[1] * b[0]
                   for a, b in zip(outline, outline[1:] + outline[:1]))) / 2


class Map:
    """An OpenStreetMap file of 200 by 100 m, given in metres from its middle."""

    def __init__(self):
        self.nodes, self.lines = {}, []

    def add(self, kind, head, parts, labels):
        parts += [f'<tag k="{key.replace("__", ":")}" v="{value}"/>'
                  for key, value in labels.items()]
        number = len(self.lines) + 1
        self.lines.append(f'<{kind} id="{number}" {head}>{"".join(parts)}</{kind}>')
        return number

    def node(self, point, **labels):
        if point not in self.nodes:
            self.nodes[point] = self.add(
                "node", 'lon="%.8f" lat="%.8f"' % degrees(*point), [], labels)
        return self.nodes[point]

    def way(self, points, head="", **labels):
        return self.add("way", head, [f'<nd ref="{self.node(p)}"/>' for p in points], labels)

    def relation(self, outer, inner, **labels):
        parts = [f'<member type="way" ref="{way}" role="{role}"/>'
                 for role, ways in (("outer", outer), ("inner", inner)) for way in ways]
        self.add("relation", "", parts, {"type": "multipolygon", **labels})

    def text(self):
        bounds = '<bounds minlon="%.8f" minlat="%.8f" maxlon="%.8f" maxlat="%.8f"/>' % (
            degrees(-100, -50) + degrees(100, 50))
        return "\n".join(['<?xml version="1.0"?>', '<osm copyright="The mappers">', bounds,
                          *reversed(self.lines), "</osm>"])


def town():
    made = Map()
    made.node((-80, -10), entrance="main")
    made.way([(-90, -10), (-80, -10), (-70, -10), (-70, 10), (-90, 10), (-90, -10)],
             building="yes", name="Café &amp; Bar", height="12,5 m")
    made.node((-75, 0), amenity="cafe")
    made.node((-85, 0), shop="books")
    made.way(box(90, 0, 130, 10), building="yes", name="Edge", building__levels=3)
    made.way(box(150, 0, 160, 10), building="yes", name="Beyond")
    made.way(box(30, 0, 40, 10), building="roof", name="Canopy")
    made.way(box(30, 20, 40, 30), head='action="delete"', building="yes", name="Gone")
    made.way(box(50, 0, 60, 10), building="yes", name="Edge", height="30 ft", tourism="museum")
    made.way(box(50, -40, 80, -20), leisure="park")
    halves = [made.way([(-20, -20), (20, -20), (20, 20)]),
              made.way([(-20, -20), (-20, 20), (20, 20)])]
    made.relation(halves, [made.way(box(-10, -10, 10, 10))], building="school", name="School")
    made.node((0, 0), amenity="cafe")
    made.relation([made.way([(0, 30), (5, 30), (5, 35)]), 9999], [], building="yes")
    return made.text()


def feature(rings, place=degrees, **properties):
    return {"type": "Feature", "properties": properties, "geometry": {
        "type": "Polygon", "coordinates": [[place(*point) for point in ring] for ring in rings]}}


class Import(harness.Case):
    def load(self, text, name="map.osm", encoding="utf-8", **options):
        (self.folder / name).write_bytes(text.encode(encoding))
        self.said = self.throng("import", name, "-o", "city.throng", **options).stderr
        scene = json.loads((self.folder / "city.throng").read_text(encoding="utf-8"))
        self.named = {building.get("name"): building for building in scene["buildings"]}
        return scene

    def load_features(self, *features, **members):
        return self.load(json.dumps({"type": "FeatureCollection", "features": features, **members}),
                         "map.geojson")

    def test_buildings_are_in_metres_and_cut_to_the_bounds(self):
        scene = self.load(town())
        self.assertAlmostEqual(area(scene["ground"]["outline"]), 20000, delta=5)
        self.assertEqual(set(self.named), {"Café & Bar", "Edge", "Edge 2", "School"})
        self.assertEqual(sorted(round(area(b["outline"])) for b in scene["buildings"]),
                         [100, 100, 400, 1600])
        self.assertLess(math.dist(self.named["Café & Bar"]["door"], (-80, -10)), 0.02)
        self.assertIn("The mappers", scene["credit"])
        self.assertIn("1 building's outline is incomplete", self.said)

    def test_heights_tags_courtyards_and_parks(self):
        scene = self.load(town())
        self.assertEqual(sorted(b["height"] for b in scene["buildings"]), [9.14, 10.1, 12.5, 13.3])
        self.assertEqual(self.named["Café & Bar"]["tags"], ["dining", "shopping"])
        self.assertNotIn("tags", self.named["School"])
        self.assertEqual([round(area(c["outline"])) for c in self.named["School"]["courtyards"]],
                         [400])
        self.assertEqual([(a["name"], a.get("tags")) for a in scene["areas"]],
                         [("streets", None), ("park", ["entertainment"])])

    def test_the_encoding_and_the_locale_change_nothing(self):
        plain = self.load(town())
        for encoding in "utf-8-sig", "utf-16", "cp1252":
            self.assertEqual(self.load(town().replace("\n", "\r\n"), "map.OSM", encoding), plain)
        self.assertEqual(self.load(town(), env=self.german_locale()), plain)

    def test_overpass_writes_places_inside_their_relation(self):
        points = "".join('<nd lon="%.8f" lat="%.8f"/>' % degrees(*p) for p in box(0, 0, 30, 10))
        scene = self.load(f'<osm><relation id="1"><member type="way" ref="2" role="outer">{points}'
                          '</member><tag k="type" v="multipolygon"/><tag k="building" v="yes"/>'
                          '</relation></osm>')
        self.assertAlmostEqual(area(scene["buildings"][0]["outline"]), 300, delta=1)
        self.assertIn("OpenStreetMap", scene["credit"])

    def test_geojson(self):
        cafe = {"type": "Feature", "properties": {"amenity": "cafe"},
                "geometry": {"type": "Point", "coordinates": degrees(2, 2)}}
        scene = self.load_features(
            feature([box(0, 0, 30, 20), box(10, 5, 20, 15)], building=True, height=21, name="A"),
            feature([box(50, 0, 60, 10)], landuse="grass"), cafe, attribution="A survey")
        self.assertEqual(list(self.named), ["A"])
        house = self.named["A"]
        self.assertEqual((house["height"], house["tags"]), (21, ["dining"]))
        self.assertAlmostEqual(area(house["courtyards"][0]["outline"]), 100, delta=0.5)
        self.assertEqual(scene["credit"], "A survey")

    def test_bare_footprints_in_survey_metres(self):
        scene = self.load_features(
            feature([box(0, 0, 30, 20)], place=lambda x, y: (x + 691000, y + 5334000)))
        self.assertAlmostEqual(area(scene["buildings"][0]["outline"]), 600, delta=0.1)
        self.assertIn("taken as metres", self.said)

    def test_bad_maps_get_one_line_and_write_nothing(self):
        broken = {"type": "Polygon", "coordinates": [[1, 2]]}
        for name, text, cause in [
                ("cut.osm", town()[:900], "cut short"),
                ("page.osm", "<html></html>", "not <osm>"),
                ("north.osm", '<osm>\n<node id="1" lon="1" lat="99"/></osm>', 'line 2: lat is'),
                ("empty.osm", "", "is no map"),
                ("bare.osm", "<osm/>", "no bounds"),
                ("land.osm", '<osm><bound box="50,10,51,11"/></osm>', "km across"),
                ("map.osm.pbf", "x", "osmium"),
                ("flat.geojson", json.dumps({"features": [{"geometry": broken}]}), "features[0]")]:
            (self.folder / name).write_text(text, encoding="utf-8")
            said = self.throng("import", name, "-o", "bad.throng", status=1).stderr
            self.assertRegex(said, f"^throng: .*{name}.*\n$")
            self.assertIn(cause, said)
            self.assertFalse((self.folder / "bad.throng").exists())

    @harness.needs_shared
    def test_a_real_quarter(self):
        streets = self.summary("import", harness.SHARED / "assets/sets/map_hochschule_klein.osm",
                               "-o", "city.throng")["streets"]
        self.assertAlmostEqual(streets["width"], 289, delta=2)
        self.assertAlmostEqual(streets["depth"], 286, delta=2)
        self.assertGreaterEqual(streets["buildings"], 20)
        self.assertGreaterEqual(streets["courtyards"], 1)


if __name__ == "__main__":
    harness.main()
