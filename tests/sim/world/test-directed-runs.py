"""Directed crowds in whole runs: on real streets, and with any threads."""
import json

import harness
from shapely.geometry import LineString, Polygon
from shapely.ops import unary_union
from scenes import fair


def footprints(city):
    """Its buildings with the passages cut out, as the judge knows no surfaces."""
    passages = unary_union([LineString(it["points"]).buffer(it["width"] / 2, cap_style=2)
                            for it in city["surfaces"] if it["kind"] == "passage"])
    solid = unary_union([Polygon(it["outline"], [c["outline"] for c in it.get("courtyards", [])])
                         for it in city["buildings"]]).difference(passages)
    return [{"outline": list(part.exterior.coords),
             "courtyards": [{"outline": list(ring.coords)} for ring in part.interiors]}
            for part in solid.geoms]


class DirectedRuns(harness.Case):
    def test_bytes_are_the_same_with_any_number_of_threads(self):
        scene = self.write_scene(fair(600, 8, 20))
        for threads in "125":
            self.throng("simulate", scene, "-o", f"{threads}.tracks", "--device", "cpu",
                        env={"POCL_MAX_PTHREAD_COUNT": threads})
        self.assertEqual(len({path.read_bytes() for path in self.folder.glob("*.tracks")}), 1)

    @harness.needs_shared
    def test_two_thousand_walk_a_real_map(self):
        self.throng("import", harness.SHARED / "assets/sets/map_hochschule_klein.osm",
                    "-o", "map.throng")
        city = json.loads((self.folder / "map.throng").read_text(encoding="utf-8"))
        city.update(duration=90, fps=2, groups=[
            {"name": "idle", "count": 1200, "from": "streets", "wander": True, "companions": 0.3,
             "linger": 12},  # less than the 20 s after which the judge calls one stuck
            {"name": "busy", "count": 800, "from": "streets", "to": "streets", "aim": "scatter"}])
        self.throng("simulate", self.write_scene(city), "-o", "city.csv")
        scene = self.write_scene({**city, "buildings": footprints(city)})
        figures = self.shared_tool("judge-tracks", scene, "city.csv")
        self.assertEqual((figures["agents"], figures["stuck"]), (2000, 0))
        self.assertLessEqual(figures["wall_max_m"], 0.02)
        self.assertLessEqual(figures["overlap_max_m"], 0.1)


harness.main()
