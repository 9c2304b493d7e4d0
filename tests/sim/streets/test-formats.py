"""`throng import` reads the same map from each format, and names what is wrong with a bad one."""
import bz2
import ctypes.util
import gzip
import json
import lzma

import harness
from maps import Case, area, box, degrees, feature, town


def survey(x, y):
    return x + 691000, y + 5334000


class Formats(Case):
    def test_every_format_gives_the_same_scene(self):
        made = town()
        plain, xml = self.load(made), made.xml().encode()
        self.assertTrue(plain["surfaces"])
        for name, contents in [
                ("map.pbf", made.pbf()), ("map.json", made.json()), ("map.osm", made.pbf()),
                ("map.osm.gz", gzip.compress(xml)), ("map.osm.xz", lzma.compress(xml)),
                ("map.osm.bz2", bz2.compress(xml[:500]) + bz2.compress(xml[500:]))]:
            with self.subTest(name):
                self.assertEqual(self.load(contents, name), plain)

    def test_the_encoding_and_the_locale_change_nothing(self):
        plain = self.load(town())
        for encoding in "utf-8-sig", "utf-16", "cp1252":
            text = town().xml().replace("\n", "\r\n")
            self.assertEqual(self.load(text.encode(encoding), "map.OSM"), plain)
        self.assertEqual(self.load(town(), env=self.german_locale()), plain)

    def test_xml_gives_its_credit_and_drops_what_was_deleted(self):
        made = town()
        made.elements[made.way(box(30, 20, 40, 30), building="yes", name="Gone") - 1].update(
            action="delete")
        scene = self.load(made.xml().replace("<osm>", '<osm copyright="The mappers">'))
        self.assertNotIn("Gone", self.named)
        self.assertIn("The mappers", scene["credit"])

    def test_overpass_writes_places_inside_their_relation(self):
        points = "".join('<nd lon="%.8f" lat="%.8f"/>' % degrees(*p) for p in box(0, 0, 30, 10))
        scene = self.load(f'<osm><relation id="1"><member type="way" ref="2" role="outer">{points}'
                          '</member><tag k="type" v="multipolygon"/><tag k="building" v="yes"/>'
                          '</relation></osm>')
        self.assertAlmostEqual(area(scene["buildings"][0]["outline"]), 300, delta=1)
        self.assertIn("OpenStreetMap", scene["credit"])

    def test_overpass_json_with_geometry(self):
        def places(points):
            return [point and dict(zip(("lon", "lat"), degrees(*point))) for point in points]

        scene = self.load(json.dumps({"remark": "runtime error: Query timed out", "elements": [
            {"type": "relation", "id": 1, "tags": {"type": "multipolygon", "building": "yes"},
             "members": [{"type": "way", "ref": 2, "role": "outer",
                          "geometry": places(box(0, 0, 30, 10))}]},
            {"type": "way", "id": 3, "tags": {"highway": "steps"},
             "geometry": places([None, (0, -5), (9, -5), None])}]}), "export.json")
        self.assertAlmostEqual(area(scene["buildings"][0]["outline"]), 300, delta=1)
        self.assertEqual([it["kind"] for it in scene["surfaces"]], ["steps"])
        self.assertIn("timed out", self.said)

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

    def test_empty_and_broken_features_are_left_out(self):
        others = [{"type": "Feature", "geometry": geometry} for geometry in (
            None, {"type": "Point", "coordinates": []}, {"type": "Polygon", "coordinates": [[]]},
            {"type": "Polygon"}, {"type": "LineString", "coordinates": [[1e6, 2], 3]})]
        scene = self.load_features(feature([box(0, 0, 30, 20)]), *others)
        self.assertAlmostEqual(area(scene["buildings"][0]["outline"]), 600, delta=1)
        self.assertIn("5 features are empty or broken and were left out, from features[1]",
                      self.said)

    def test_projected_coordinates_are_in_their_own_unit(self):
        for system, words, metres, said in [
                (None, (), 1, "taken as metres"), ("EPSG:25832", (), 1, "Ground"),
                ("urn:ogc:def:crs:EPSG::2263", (), 1200 / 3937, "0.3048006 m"),
                ("EPSG:8767", (), 1200 / 3937, "0.3048006 m"), ("EPSG:1", (), 1, "not known"),
                (None, ("--unit", "ft"), 0.3048, "0.3048 m")]:
            with self.subTest(system):
                if system and not ctypes.util.find_library("proj"):
                    self.skipTest("PROJ is not installed")
                scene = self.load_features(
                    feature([box(0, 0, 300, 200)], place=survey), words=words,
                    crs=system and {"type": "name", "properties": {"name": system}})
                self.assertAlmostEqual(area(scene["buildings"][0]["outline"]), 60000 * metres ** 2,
                                       delta=2)
                self.assertIn(said, self.said)
                self.assertEqual("warning" in self.said, said in ("taken as metres", "not known"))

    def test_bad_maps_get_one_line_and_write_nothing(self):
        broken = {"type": "Polygon", "coordinates": [[1, 2]]}
        for name, text, cause in [
                ("cut.osm", town().xml()[:900], "cut short"),
                ("page.osm", "<html></html>", "not <osm>"),
                ("north.osm", '<osm>\n<node id="1" lon="1" lat="99"/></osm>', 'line 2: lat is'),
                ("empty.osm", "", "is no map"),
                ("bare.osm", "<osm/>", "no bounds"),
                ("land.osm", '<osm><bound box="50,10,51,11"/></osm>', "km across"),
                ("cut.pbf", town().pbf()[:-9], "cut short"),
                ("cut.osm.gz", gzip.compress(town().xml().encode())[:-9], "cut short"),
                ("cut.osm.bz2", bz2.compress(town().xml().encode())[:-9], "cut short"),
                ("cut.osm.xz", lzma.compress(town().xml().encode())[:-9], "cut short"),
                ("pole.json", '{"elements": [{"type": "node", "lat": 91, "lon": 0}]}', "[0]"),
                ("flat.geojson", json.dumps({"features": [{"geometry": broken}]}), "features[0]")]:
            (self.folder / name).write_bytes(text.encode() if isinstance(text, str) else text)
            said = self.throng("import", name, "-o", "bad.throng", status=1).stderr
            self.assertRegex(said, f"^throng: .*{name}.*\n$")
            self.assertIn(cause, said)
            self.assertFalse((self.folder / "bad.throng").exists())


if __name__ == "__main__":
    harness.main()
