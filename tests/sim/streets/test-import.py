"""The buildings that `throng import` makes, on maps whose every length is known."""
import math

import harness
from maps import Case, Map, area, box, town


class Import(Case):
    def test_buildings_are_in_metres_and_cut_to_the_bounds(self):
        scene = self.load(town())
        self.assertAlmostEqual(area(scene["ground"]["outline"]), 20000, delta=5)
        self.assertEqual(set(self.named), {"Café & Bar", "Edge", "Edge 2", "School"})
        self.assertEqual(sorted(round(area(b["outline"]), -1) for b in scene["buildings"]),
                         [100, 100, 400, 1600])
        self.assertLess(math.dist(self.named["Café & Bar"]["door"], (-80, -10)), 0.02)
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

    def spans(self, made):
        """The area, underside and top of each building."""
        return sorted((round(area(it["outline"]), -1), it.get("min_height", 0), it["height"])
                      for it in self.load(made)["buildings"])

    def test_parts_stand_in_for_their_outline(self):
        made = Map()
        made.way(box(0, 0, 40, 20), building="yes", height=50, name="Hotel", tourism="hotel")
        made.way(box(5, 5, 15, 15), building__part="yes", height=50)
        made.way(box(0, 0, 30, 20), building__part="yes", height=9)
        made.way(box(30, 0, 40, 20), building__part="yes", height=12, min_height=4)
        self.assertEqual(self.spans(made), [(100, 9, 50), (200, 4, 12), (600, 0, 9)])
        self.assertEqual((self.named["Hotel"]["height"], self.named["Hotel"]["tags"]),
                         (9, ["other"]))
        self.assertEqual(len({it["facade"] for it in self.named.values()}), 1)

    def test_what_parts_leave_of_an_outline_is_built(self):
        made = Map()
        made.way(box(0, 0, 40, 20), building="church", height=15)
        made.way(box(0, 0, 10, 20), building__part="yes", height=40)
        made.way(box(50, 0, 60, 10), building="yes", height=20)
        made.way(box(50, 0, 60, 10), building__part="yes", height=20, min_height=17)
        made.way(box(70, 0, 75, 10), building="bridge", building__min_level=2, building__levels=3)
        self.assertEqual(self.spans(made), [(50, 6.4, 10.1), (100, 0, 17), (100, 17, 20),
                                            (200, 0, 40), (600, 0, 15)])

    @harness.needs_shared
    def test_a_real_quarter(self):
        streets = self.summary("import", harness.SHARED / "assets/sets/map_hochschule_klein.osm",
                               "-o", "city.throng")["streets"]
        self.assertAlmostEqual(streets["width"], 289, delta=2)
        self.assertAlmostEqual(streets["depth"], 286, delta=2)
        self.assertGreaterEqual(streets["buildings"], 20)
        self.assertGreaterEqual(streets["courtyards"], 1)
        self.assertGreaterEqual(streets["surfaces"]["passage"], 4)
        self.assertGreaterEqual(streets["surfaces"]["crossing"], 3)


if __name__ == "__main__":
    harness.main()
