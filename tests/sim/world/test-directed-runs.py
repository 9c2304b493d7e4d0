"""Directed crowds in whole runs: on real streets, with any threads, and under Oclgrind."""
import json
import shutil
import unittest

import harness


def square(x, y, half):
    return [[x - half, y - half], [x + half, y - half], [x + half, y + half], [x - half, y + half]]


def fair(count, duration, half):
    """Everything that directs a crowd, at once."""
    return {
        "throng": 1, "duration": duration, "simulation": {"planner": "continuum"},
        "ground": {"outline": square(0, 0, half)},
        "buildings": [{"outline": square(1, 1, 0.3), "tags": ["dining"]}],
        "areas": [{"name": "all", "outline": square(0, 0, half), "keep": "right"},
                  {"name": "show", "outline": square(-1, -1, 0.2), "cost": 2}],
        "paths": [{"name": "a", "points": [[-2, 0], [2, 0]], "width": 0.6,
                   "marks": [{"from": 0, "to": 1, "action": "crawl"}]},
                  {"name": "b", "points": [[0, -2], [0, 2]], "width": 0.6}],
        "events": [{"area": "show", "chance": 0.5, "end": duration / 2},
                   {"area": "show", "kind": "flee", "reach": 1.5}],
        "groups": [{"name": "a", "count": 1, "path": "a"}, {"name": "b", "count": 1, "path": "b"},
                   {"name": "idle", "count": count, "from": "all", "wander": True,
                    "companions": 0.6},
                   {"name": "busy", "count": 2, "from": "all", "to": [2, -2],
                    "interests": {"dining": 1}}],
    }


class DirectedRuns(harness.Case):
    def test_bytes_are_the_same_with_any_number_of_threads(self):
        scene = self.write_scene(fair(600, 8, 20))
        for threads in "125":
            self.throng("simulate", scene, "-o", f"{threads}.tracks", "--device", "cpu",
                        env={"POCL_MAX_PTHREAD_COUNT": threads})
        self.assertEqual(len({path.read_bytes() for path in self.folder.glob("*.tracks")}), 1)

    @unittest.skipUnless(shutil.which("oclgrind"), "Oclgrind is not installed")
    def test_kernels_have_no_races_and_stay_in_bounds(self):
        log = self.folder / "oclgrind.log"
        done = self.run_program(
            "oclgrind", "--data-races", "--log", log, harness.THRONG, "simulate",
            self.write_scene(fair(6, 0.6, 2.5)), "--json", "--device", "gpu")
        self.assertIn("Oclgrind", done.stdout)
        self.assertEqual(log.read_text()[:2000], "")

    @harness.needs_shared
    def test_two_thousand_walk_a_real_map(self):
        self.throng("import", harness.SHARED / "assets/sets/map_hochschule_klein.osm",
                    "-o", "map.throng")
        city = json.loads((self.folder / "map.throng").read_text(encoding="utf-8"))
        city.update(duration=90, fps=2, groups=[
            {"name": "idle", "count": 1200, "from": "streets", "wander": True, "companions": 0.3},
            {"name": "busy", "count": 800, "from": "streets", "to": "streets", "aim": "scatter"}])
        scene = self.write_scene(city)
        self.throng("simulate", scene, "-o", "city.csv")
        figures = self.shared_tool("judge-tracks", scene, "city.csv")
        self.assertEqual((figures["agents"], figures["stuck"]), (2000, 0))
        self.assertLessEqual(figures["wall_max_m"], 0.02)
        self.assertLessEqual(figures["overlap_max_m"], 0.1)


harness.main()
