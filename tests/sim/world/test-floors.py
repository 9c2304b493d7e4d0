"""Crowds on floors that lie over each other, through the command line."""
import json

import numpy

from harness import SHARED, Case, main, needs_shared
from scenes import box
from sets import Set, area, deepest_overlap, gallery, read_tracks, turned

YARD = area("yard", -13, -7, -8, 7)
DECK = area("deck", 8, -7, 13, 7, 3.4)
BELOW = area("below", 8, -7, 13, 7)


def trip(start, goal, count, **more):
    return {"name": f"{start}-{goal}", "count": count, "from": start, "to": goal, **more}


class Floors(Case):
    def scene(self, model, **keys):
        return {"throng": 1, "duration": 70, "ground": {"mesh": model.write(self.folder / "s.obj")},
                **keys}

    def simulate(self, scene, *words):
        """The tracks, once all have arrived."""
        summary = self.summary("simulate", self.write_scene(scene), "-o", "t.csv", *words)
        self.assertEqual(summary["warnings"], [])
        self.assertEqual(summary["simulation"]["arrived"], summary["agents"])
        return read_tracks(self.folder / "t.csv")

    def check_heights(self, tracks, start, end):
        for track in tracks:
            self.assertAlmostEqual(track[0, 3], start, delta=0.05)
            self.assertAlmostEqual(track[-1, 3], end, delta=0.05)
            self.assertLess(abs(numpy.diff(track[:, 3])).max(), 0.05)

    def warnings(self, scene):
        found = self.summary("check", self.write_scene(scene))["warnings"]
        return " ".join(warning["message"] for warning in found)

    def test_both_ways_over_a_stair_at_any_angle_and_with_any_planner(self):
        scene = self.scene(gallery(), areas=[YARD, DECK, BELOW],
                           groups=[trip("below", "deck", 15), trip("deck", "below", 15)])
        for degrees, planner in ((0, "continuum"), (90, "field"), (90, "auto"), (33, "auto")):
            with self.subTest(degrees=degrees, planner=planner):
                tracks = self.simulate(turned(scene, degrees), "--set",
                                       f"simulation.planner={planner}")
                self.check_heights(tracks[:15], 0, 3.4)
                self.check_heights(tracks[15:], 3.4, 0)
                self.assertLess(deepest_overlap(tracks), 0.1)

    def test_a_spiral_of_two_turns(self):
        model = Set()
        model.slab(-8, -8, 8, 8, 0)
        model.spiral(0.6, 2.4, 2, 6.8)
        model.slab(0.7, 0, 7, 3, 6.8)
        scene = self.scene(model, areas=[area("foot", -7, -7, 7, -4), area("top", 4, 0, 7, 3, 6.8)],
                           groups=[trip("foot", "top", 12)])
        for planner in "roadmap", "continuum":
            tracks = self.simulate(scene, "--set", f"simulation.planner={planner}")
            self.check_heights(tracks, 0, 6.8)

    def test_those_on_other_floors_are_not_there_for_any_model(self):
        lone = {"name": "lone", "agents": [{"at": [3, 5]}], "to": [13, 5], "speed": 1.3}
        above = {"name": "above", "count": 150, "from": "over", "to": [2.5, 5, 3.4]}
        scene = self.scene(gallery(), duration=5, areas=[area("over", 5, 2, 13, 8, 3.4)],
                           walls=[{"points": [[6, 3], [6, 7]], "z": 3.4}])
        keys = json.loads(self.throng("schema").stdout)["properties"]["simulation"]["properties"]
        options = [{"steering": name} for name in keys["steering"]["enum"]]
        options.append({"contact": "voronoi", "clusters": "social", "congestion": "disperse",
                        "lookahead": True, "sidestep": True})
        for simulation in options:
            tracks = []
            for groups in [lone], [lone, above]:
                path = self.write_scene({**scene, "groups": groups, "simulation": simulation})
                self.throng("simulate", path, "-o", "t.csv")
                tracks.append(read_tracks(self.folder / "t.csv")[0])
            with self.subTest(simulation):
                self.assertGreater(tracks[0][-1, 1], 7)
                self.assertLess(abs(tracks[0] - tracks[1]).max(), 0.02)

    def test_stairs_are_walked_at_the_measured_speeds(self):
        groups = [{"name": "up", "agents": [{"at": [-8, 0]}], "to": [8, 0, 3.4], "speed": 1.34},
                  {"name": "down", "agents": [{"at": [8, 0, 3.4]}], "to": [-8, 0], "speed": 1.34,
                   "start": 30}]
        tracks = self.simulate(self.scene(gallery(), groups=groups))
        for track, low, high in zip(tracks, (0.51, 0.67), (0.57, 0.77)):
            frames = ((track[:, 1] > -3) & (track[:, 1] < 1)).sum()
            self.assertTrue(low <= 4 / (frames / 24) <= high, 4 / (frames / 24))

    def test_people_keep_right_on_a_stair_when_others_come(self):
        tracks = self.simulate(self.scene(gallery(1.8), duration=90, areas=[YARD, DECK], groups=[
            trip("yard", "deck", 20, rate=0.5), trip("deck", "yard", 20, rate=0.5)]))
        for part, side in (tracks[2:18], -1), (tracks[22:38], 1):
            rows = numpy.concatenate(part)
            across = side * rows[(rows[:, 3] > 0.5) & (rows[:, 3] < 2.9), 2]
            self.assertGreater((across > 0.1).mean(), 0.95)

    def test_walls_paths_guides_and_costs_keep_to_their_floor(self):
        walker = {"name": "a", "agents": [{"at": [4, 0]}, {"at": [4, 0, 3.4], "to": [13, 0, 3.4]}],
                  "to": [13, 0]}
        for keys in ({"walls": [{"points": [[8, -8], [8, 4]], "z": 3.4}]},
                     {"areas": [area("wet", 7, -8, 9, 4, 3.4, cost=50)]},
                     {"guides": [{"points": [[4, 0], [6, 5], [11, 5], [13, 0]], "z": 3.4,
                                  "width": 2}]}):
            with self.subTest(list(keys)):
                low, high = self.simulate(self.scene(gallery(), groups=[walker], **keys))
                self.assertLess(abs(low[:, 2]).max(), 0.5)
                self.assertGreater(high[:, 2].max(), 3.5)
        path = {"name": "up", "points": [[-10, 0], [0, 0], [6, 0], [10, 4]], "width": 1}
        scene = self.scene(gallery(), paths=[path], groups=[{"count": 5, "path": "up"}])
        self.check_heights(self.simulate(scene), 0, 3.4)

    def test_places_and_events_draw_only_their_own_floor(self):
        stall = {"outline": box(7, -1, 8, 1), "z": 3.4, "tags": ["dining"], "reach": 8}
        scene = self.scene(gallery(), duration=25, buildings=[stall],
                           areas=[area("hall", 3, -7, 13, 7), area("up", 3, -7, 13, 7, 3.4),
                                  area("fire", 11, 5, 12, 6, 3.4)],
                           events=[{"area": "fire", "kind": "flee", "start": 15, "reach": 8}],
                           groups=[{"name": "low", "count": 10, "from": "hall"},
                                   {"name": "high", "count": 10, "from": "up", "wander": True}])
        self.throng("simulate", self.write_scene(scene), "-o", "t.csv")
        lines = (self.folder / "t.csv").read_text().splitlines()[1:]
        actions = [{line.split(",")[6] for line in lines if (int(line.split(",")[0]) >= 10) == high}
                   for high in (False, True)]
        self.assertFalse(actions[0] & {"browse", "flee"})
        self.assertLessEqual({"browse", "flee"}, actions[1])

    def test_small_and_enclosed_floors_are_kept_where_something_lies_on_them(self):
        model = Set()
        model.slab(-15, -15, 15, 15, 0)
        model.block(0, 0, 3, 3, 0, 1)
        model.block(-6, 0, -5, 1, 0, 0.8)
        model.block(-10, -10, -6, -6, 0, 3)
        groups = [{"name": "band", "count": 4, "from": "stage"},
                  {"name": "crowd", "count": 300, "from": "all"},
                  {"name": "own", "agents": [{"at": [-5.5, 0.5, 0.8]}]}]
        scene = self.scene(model, duration=1, groups=groups,
                           areas=[area("stage", 0, 0, 3, 3), area("all", -12, -12, 5, 5, 0)])
        self.throng("simulate", self.write_scene(scene), "-o", "t.csv")
        starts = numpy.array([track[0, 1:] for track in read_tracks(self.folder / "t.csv")])
        numpy.testing.assert_allclose(starts[:, 2], [1] * 4 + [0] * 300 + [0.8], atol=0.01)
        self.assertFalse((abs(starts[:, :2] + 8).max(axis=1) < 2).any())

    def test_gaps_between_treads_and_faces_that_look_down_are_walked_on(self):
        model = Set()
        model.slab(-8, -2, -2, 2, 0)
        model.face((-2, -2, 0), (-2, 2, 0), (0, 2, 0), (0, -2, 0))
        model.stair(0, 6, -1, 1, 0, 3.4, gap=0.09)
        model.slab(6, -2, 12, 2, 3.4)
        scene = self.scene(model, groups=[{"agents": [{"at": [-6, 0]}], "to": [10, 0]}])
        self.check_heights(self.simulate(scene), 0, 3.4)

    def test_a_set_can_be_moved(self):
        scene = self.scene(gallery(),
                           groups=[{"agents": [{"at": [100, 40]}], "to": [100, 60, 8.4]}])
        scene["ground"].update(at=[100, 50, 5], turn=90)
        self.check_heights(self.simulate(scene), 5, 8.4)

    def test_a_broken_way_is_named_with_its_place(self):
        def steep(model):
            model.face((0, -1, 0), (2, -1, 2.5), (2, 1, 2.5), (0, 1, 0))
            return 2.5

        def step(model):
            model.block(0, -1, 2, 1, 0, 0.5)
            return 0.6

        def low(model):
            model.slab(0, -1, 2, 1, 0)
            model.block(0.5, -1, 1, 1, 1.5, 3)
            return 0

        def narrow(model):
            model.slab(0, -0.12, 2, 0.12, 0)
            return 0

        for fault, words in ((steep, r"too steep at \[0\.\d, "),
                             (step, r"step at \[0\.0, .* 0\.50 m"),
                             (low, r"too low at \[0\.5, .* 1\.50 m"),
                             (narrow, r"too narrow at \[[012]\.\d, 0\.0, .* 0\.[23]\d m"),
                             (lambda model: 0, r"wall or a drop at \[0\.0, ")):
            model = Set()
            model.slab(-8, -4, 0, 4, 0)
            height = fault(model)
            model.slab(2, -4, 10, 4, height)
            scene = self.scene(model, groups=[{"agents": [{"at": [-4, 0]}], "to": [6, 0, height]}])
            self.assertRegex(self.warnings(scene), "cannot reach .*" + words)

    def test_a_height_without_a_floor_and_a_set_on_its_side_are_reported(self):
        self.assertIn("no floor is there at 9 m",
                      self.warnings(self.scene(gallery(), areas=[area("a", 4, 0, 6, 2, 9)])))
        model = gallery()
        model.block(-14, 8, 14, 8.2, 0, 3)
        scene = self.scene(model)
        scene["ground"]["up"] = "z"
        self.assertIn("lie on its side", self.warnings(scene))

    def test_results_repeat_at_any_thread_count(self):
        scene = self.scene(gallery(), duration=25, areas=[YARD, DECK],
                           escalators=[{"from": [-4, 4, 0], "to": [2, 4, 3.4]}],
                           simulation={"planner": "continuum"},
                           groups=[trip("yard", "deck", 60), trip("deck", "yard", 40)])
        for threads in "1", "3":
            self.throng("simulate", self.write_scene(scene), "-o", f"{threads}.tracks",
                        env={"POCL_MAX_PTHREAD_COUNT": threads})
        self.assertEqual(*[(self.folder / f"{n}.tracks").read_bytes() for n in "13"])

    def two_floors(self, escalators, groups, **keys):
        model = Set()
        model.slab(-14, -8, 14, 8, 0)
        model.slab(2, -8, 14, 8, 3.4)
        return self.scene(model, escalators=escalators, areas=[YARD, DECK], groups=groups, **keys)

    def test_an_escalator_carries_a_crowd_at_its_capacity(self):
        tracks = self.simulate(self.two_floors([{"from": [-4, 0, 0], "to": [2, 0, 3.4]}],
                                               [trip("yard", "deck", 100)], duration=130))
        self.check_heights(tracks, 0, 3.4)
        self.assertLess(deepest_overlap(tracks), 0.1)
        passing = sorted(track[track[:, 1] > 2][0, 0] / 24 for track in tracks)
        hourly = 3600 * 80 / (passing[90] - passing[10])
        self.assertTrue(3500 <= hourly <= 6500, hourly)
        steps = 0.5 * 5.4 / numpy.hypot(5.4, 3.4)  # less the curves at its ends
        sides = set()
        for track in tracks:
            ride = track[(track[:, 3] > 0.5) & (track[:, 3] < 3)]
            place = (ride[:, 1] + 4 - steps * ride[:, 0] / 24) / 0.4
            sides.add(ride[0, 2] > 0)
            if ride[0, 2] > 0:
                self.assertGreater(place[-1] - place[0], 2)
            else:
                self.assertLess(abs(place - place[0].round()).max(), 0.05)
        self.assertEqual(sides, {False, True})

    def test_escalators_run_one_way_and_share_a_crowd(self):
        ups = [{"from": [-4, y, 0], "to": [2, y, 3.4]} for y in (-1, 1)]
        down = {"from": [2, 6, 3.4], "to": [-4, 6, 0]}
        groups = [trip("yard", "deck", 60), trip("deck", "yard", 10)]
        tracks = self.simulate(self.two_floors(ups + [down], groups))
        used = [round(track[abs(track[:, 3] - 1.7).argmin(), 2]) for track in tracks]
        self.assertEqual(set(used[60:]), {6})
        self.assertGreater(min(used.count(-1), used.count(1)), 20)
        self.assertRegex(self.warnings(self.two_floors(ups, groups)), '"deck-yard" cannot reach')
        astray = {"name": "e", "from": [-10, 0, 0], "to": [-4, 0, 3.4]}
        self.assertIn('"e" has no free floor', self.warnings(self.two_floors([astray], [])))

    def test_a_moving_walkway_needs_no_set(self):
        tracks = self.simulate({
            "throng": 1, "duration": 110, "escalators": [{"from": [0, 0], "to": [20, 0]}],
            "areas": [area("a", -9, -3, -5, 3), area("b", 25, -3, 29, 3)],
            "groups": [trip("a", "b", 20, rate=0.5), trip("b", "a", 5)]})
        rides = [abs(track[abs(track[:, 1] - 10).argmin(), 2]) < 0.5 for track in tracks]
        self.assertGreaterEqual(sum(rides[:20]), 14)
        self.assertFalse(any(rides[20:]))

    @needs_shared
    def test_the_reference_sets(self):
        for name, planner in ("footbridge", "auto"), ("tower", "auto"), ("tower", "continuum"):
            with self.subTest(name=name, planner=planner):
                self.run_program(SHARED / "tools/make-set", name, self.folder)
                self.throng("simulate", f"{name}.throng", "-o", "t.csv", "--set",
                            f"simulation.planner={planner}")
                figures = self.shared_tool("judge-floors", f"{name}.throng", "t.csv")
                for key, wanted in ("started", 1), ("arrived", 1), ("through", 0):
                    self.assertEqual(figures[key], wanted, key)
                self.assertLessEqual(figures["off_floor_m"], 0.15)
                self.assertLessEqual(figures["climb_m_s"], 1)
                self.assertLessEqual(figures["overlap_max_m"], 0.1)
                if name == "tower":
                    times = sorted(track[track[:, 3] < 0.75][0, 0] / 24
                                   for track in read_tracks(self.folder / "t.csv"))
                    self.assertTrue(0.8 <= 100 / (times[110] - times[10]) <= 1.4,
                                    100 / (times[110] - times[10]))


if __name__ == "__main__":
    main()
