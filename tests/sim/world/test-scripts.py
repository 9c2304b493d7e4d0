"""Scripts, cues, queues and gates, through the command line."""
import csv
import json

import numpy

from harness import Case, main
from sets import area, deepest_overlap, gallery, read_tracks

FPS = 24
WEST = area("west", -14, -4, -6, 4)
EAST = area("east", 8, -4, 12, 4)
CORRIDOR = {"outline": [[-15, -4], [13, -4], [13, 4], [-15, 4]]}
LIGHTS = {"name": "lights", "points": [[0, -4], [0, 4]]}
DOORWAY = [{"points": [[0, -4], [0, -0.4]]}, {"points": [[0, 0.4], [0, 4]]}]


def walkers(count, **more):
    return {"name": "walkers", "count": count, "from": "west", "to": "east", **more}


def one(name, at, *steps, **more):
    return {"name": name, "speed": 1.3, "agents": [{"at": at}], "script": list(steps), **more}


def crossing_times(tracks):
    """When each was last on the west of x = 0, in order."""
    return numpy.sort([track[track[:, 1] < 0][-1, 0] / FPS for track in tracks])


def place_at(track, seconds):
    return track[int(seconds * FPS - track[0, 0]), 1:3]


class Scripted(Case):
    def simulate(self, *words, **keys):
        scene = self.write_scene({"throng": 1, **keys})
        self.result = self.summary("simulate", scene, "-o", "t.csv", *words)
        return read_tracks(self.folder / "t.csv")

    def all_arrive(self):
        self.assertEqual(self.result["simulation"]["arrived"], self.result["agents"])

    def rows(self):
        with open(self.folder / "t.csv", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def spells(self, action):
        """By id, the seconds of the frames at which it has that action."""
        found = {}
        for row in self.rows():
            if row["action"] == action:
                found.setdefault(int(row["id"]), []).append(int(row["frame"]) / FPS)
        return {key: numpy.array(times) for key, times in found.items()}


class Steps(Scripted):
    def test_steps_are_done_in_turn(self):
        patrol, waiter, runner = self.simulate(
            duration=24, cues=[{"name": "now"}],
            paths=[{"name": "lane", "points": [[0, 10], [8, 10], [12, 14]]}],
            groups=[one("patrol", [0, 0], {"go": [4, 0]}, {"wait": 2}, {"fire": "now"},
                        {"go": [0, 0]}, {"play": "cheer", "for": 1.5}, {"repeat": True}),
                    one("waiter", [0, 5], {"wait": "now"}, {"go": [3, 5]}, {"face": [3, 20]}),
                    one("runner", [0, 10], {"follow": "lane", "speed": 3}, {"leave": True})])
        self.assertEqual(self.result["warnings"], [])
        self.assertLess(abs(place_at(patrol, 5) - [4, 0]).max(), 0.2)
        cheers = self.spells("cheer")[0]
        self.assertEqual(numpy.count_nonzero(numpy.diff(cheers) > 1), 1)
        self.assertAlmostEqual(len(cheers) / FPS, 3, delta=0.2)
        self.assertLess(abs(place_at(waiter, 5) - [0, 5]).max(), 0.05)
        self.assertLess(abs(waiter[-1, 1:3] - [3, 5]).max(), 0.2)
        last = [row for row in self.rows() if row["id"] == "1"][-1]
        self.assertAlmostEqual(float(last["heading"]), 90, delta=5)
        self.assertAlmostEqual(len(runner) / FPS, 13.8 / 3, delta=0.5)
        self.assertEqual(self.result["simulation"]["arrived"], 2)

    def test_choices_are_taken_by_their_weights(self):
        choice = [{"weight": 3, "do": [{"play": "cheer", "for": 1}]},
                  {"do": [{"play": "watch", "for": 1}]}, {"weight": 0, "do": [{"fall": True}]}]
        self.simulate(duration=0.5, areas=[area("all", 0, 0, 40, 40)], groups=[
            {"count": 800, "from": "all", "script": [{"choose": choice}]}])
        self.assertAlmostEqual(len(self.spells("cheer")), 600, delta=40)
        self.assertEqual(len(self.spells("cheer")) + len(self.spells("watch")), 800)

    def test_a_chase_goes_round_walls_and_the_caught_stay_down(self):
        hunter, first, second, shy = self.simulate(
            duration=25, walls=[{"points": [[3, -5], [3, 5], [8, 5]]}],
            cues=[{"near": "hunter", "within": 1.2, "groups": "prey", "do": [{"fall": True}]}],
            groups=[one("hunter", [0, 0], {"chase": "prey", "speed": 2}, {"repeat": True}),
                    {"name": "prey", "agents": [{"at": [6, 2]}, {"at": [12, 9]}]},
                    one("shy", [-1, 1], {"avoid": "hunter", "within": 6, "speed": 2})])
        falls = self.spells("fall")
        self.assertEqual(sorted(falls), [1, 2])
        self.assertLess(falls[1][0], falls[2][0])
        self.assertEqual(falls[1][-1], 25)
        self.assertLess(abs(first[-1, 1:3] - [6, 2]).max(), 0.3)
        self.assertLess(numpy.hypot(*(hunter[-1, 1:3] - second[-1, 1:3])), 1.3)
        self.assertGreater(numpy.hypot(*(place_at(shy, 4) - place_at(hunter, 4))), 6)

    def test_a_runner_who_falls_stops_at_once(self):
        track, = self.simulate(duration=4, cues=[{"at": 1, "do": [{"fall": True}]}],
                               groups=[{"speed": 4, "agents": [{"at": [0, 0]}], "to": [50, 0]}])
        self.assertLess(track[-1, 1] - place_at(track, 2)[0], 0.01)

    def test_walkers_go_round_a_lying_body_and_over_those_that_fill_a_passage(self):
        fallen = {"agents": [{"at": [8, 0]}, {"at": [8, 20]}, {"at": [9.5, 20.3]}],
                  "script": [{"fall": True}]}
        tracks = self.simulate(
            duration=24, areas=[area("west", 0, -1.5, 3, 1.5), area("hall", 0, 19.3, 4, 20.7)],
            walls=[{"points": [[-1, y], [14, y]]} for y in (19, 21)],
            groups=[fallen, {"name": "a", "count": 10, "from": "west", "to": [16, 0]},
                    {"name": "b", "count": 5, "from": "hall", "to": [13, 20]}])
        self.assertGreater(min(numpy.hypot(*(track[:, 1:3] - [8, 0]).T).min()
                               for track in tracks[3:13]), 0.85)
        self.assertEqual(self.result["simulation"]["arrived"], 15)

    def test_marks_take_their_actions_from_the_table(self):
        marks = [{"from": 2, "to": 3, "action": "cheer"},
                 {"from": 6, "to": 12, "action": "runway_pose"}]
        track, = self.simulate(
            duration=20, paths=[{"name": "p", "points": [[0, 0], [14, 0]], "marks": marks}],
            groups=[{"speed": 1.3, "agents": [{"at": [0, 0]}], "path": "p"}])
        self.assertAlmostEqual(len(self.spells("cheer")[0]) / FPS, 4, delta=0.2)
        self.assertLess(numpy.diff(track[:, 1]).max() * FPS, 1.5)

    def test_check_names_the_place_of_each_fault(self):
        scene = {"throng": 1, "cues": [{"name": "never"}],
                 "buildings": [{"outline": [[4, -2], [8, -2], [8, 2], [4, 2]], "courtyards": [
                     {"outline": [[5, -1], [7, -1], [7, 1], [5, 1]]}]}],
                 "groups": [one("a", [0, 0], {"wait": 0}, {"repeat": True}),
                            one("b", [0, 2], {"go": [6, 0]}, {"play": "juggle", "for": 1},
                                {"wait": "never", "speed": 2})]}
        found = self.summary("check", self.write_scene(scene))["warnings"]
        self.assertEqual({warning["place"] for warning in found},
                         {"cues[0]", "groups[0].script[1].repeat", "groups[1].script[0].go",
                          "groups[1].script[1]", "groups[1].script[2].speed"})
        for step, words in (({"wait": "nevr"}, "never"), ({"queue": "q"}, "queues"),
                            ({"wait": 1, "leave": True}, "two steps"), ({}, "one of")):
            scene["groups"] = [one("a", [0, 0], {"choose": [{"do": [step]}]})]
            error = self.throng("check", self.write_scene(scene), status=1).stderr
            self.assertIn("groups[0].script[0].choose[0].do[0]", error)
            self.assertIn(words, error)


class Cues(Scripted):
    def test_a_cue_reaches_its_chance_after_its_delay_and_all_go_on(self):
        cue = {"at": 3, "chance": 0.6, "delay": {"mean": 1, "spread": 0.25},
               "do": [{"play": "cheer", "for": 2}]}
        self.simulate(duration=60, cues=[cue], groups=[walkers(300)],
                      areas=[area("west", -25, -20, -6, 20), area("east", 8, -20, 12, 20)])
        cheers = list(self.spells("cheer").values())
        starts = numpy.array([times[0] for times in cheers])
        self.assertAlmostEqual(len(cheers) / 300, 0.6, delta=0.07)
        self.assertAlmostEqual(starts.mean(), 4, delta=0.07)
        self.assertAlmostEqual(starts.std(), 0.25, delta=0.05)
        self.assertAlmostEqual(numpy.mean([len(times) for times in cheers]) / FPS, 2, delta=0.1)
        self.all_arrive()

    def test_a_ripple_keeps_its_speed_in_rings_and_round_a_point(self):
        angles = numpy.linspace(0.05, 6, 40)
        ring = [{"at": [10 * numpy.cos(angle), -10 * numpy.sin(angle)]} for angle in angles]
        for around, ways in ({}, 20 * numpy.sin(angles / 2)), ({"around": [0, 0]}, 10 * angles):
            cue = {"at": 1, "ripple": {"from": [10, 0], "speed": 12, **around},
                   "do": [{"play": "cheer", "for": 0.5}]}
            self.simulate(duration=7, cues=[cue], groups=[{"agents": ring}])
            starts = [self.spells("cheer")[index][0] for index in range(0, 40, 4)]
            self.assertLess(abs(numpy.array(starts) - 1 - ways[::4] / 12).max(), 0.07)

    def test_riders_of_an_escalator_act_on_time_and_walk_once_they_are_off(self):
        rider, = self.simulate(
            duration=32, walls=[{"points": [[5, side * 0.8], [5, side * 30]]} for side in (1, -1)],
            escalators=[{"from": [0, 0, 0], "to": [10, 0, 0]}],
            cues=[{"at": 5, "do": [{"play": "cheer", "for": 2}, {"go": [13, 3]}]}],
            groups=[one("rider", [-2, 0], {"go": [14, 0]})])
        times = self.spells("cheer")[0]
        numpy.testing.assert_allclose([times[0], times[-1]], [5, 7], atol=0.15)
        self.assertTrue(0 < place_at(rider, 7)[0] < 10)
        self.assertGreater(rider[:, 2].max(), 2.4)
        self.assertLess(abs(rider[-1, 1:3] - [14, 0]).max(), 0.3)

    def test_the_interrupted_come_back_unless_told_not_to(self):
        back, gone, passer = self.simulate(
            duration=16, areas=[area("mat", 4, 9, 6, 11)],
            cues=[{"at": 1, "groups": "back", "do": [{"go": [4, 0]}]},
                  {"at": 1, "groups": "gone", "resume": False, "do": [{"go": [4, 4]}]},
                  {"enter": "mat", "do": [{"play": "cheer", "for": 3}]}],
            groups=[one("back", [0, 0]), one("gone", [0, 4], {"go": [-20, 4]}),
                    one("passer", [0, 10], {"go": [10, 10]})])
        self.assertGreater(back[:, 1].max(), 3.4)
        for track, end in (back, [0, 0]), (gone, [4, 4]), (passer, [10, 10]):
            self.assertLess(abs(track[-1, 1:3] - end).max(), 0.2)
        self.assertEqual(list(self.spells("cheer")), [2])
        self.assertAlmostEqual(len(self.spells("cheer")[2]) / FPS, 3, delta=0.1)


class Queues(Scripted):
    def test_forty_are_served_in_order_and_wait_in_file(self):
        tracks = self.simulate(
            duration=196, areas=[area("door", 36, -0.3, 36.3, 0.3), area("out", -2, -6, 2, -4)],
            queues=[{"name": "desk", "points": [[0, 0], [10, 0]], "service": 4}],
            groups=[{"count": 40, "from": "door", "rate": 1, "speed": 1.3,
                     "script": [{"queue": "desk"}, {"go": "out"}, {"leave": True}]}])
        self.all_arrive()
        served = [track[numpy.hypot(track[:, 1], track[:, 2]) < 0.6][-1, 0] / FPS
                  for track in tracks]
        self.assertLess(abs(numpy.diff(served) - 4).max(), 0.4)
        for second in numpy.arange(60, 150, 0.5):
            line = numpy.array([place_at(track, second) for track, end in zip(tracks, served)
                                if end > second + 1.5])
            gaps = numpy.hypot(*numpy.diff(line, axis=0).T)
            self.assertLess(abs(line[:, 1]).max(), 0.5)
            self.assertTrue(0.5 < gaps.min() and gaps.max() < 1, (second, gaps))
        self.assertGreater(gaps.std(), 0.02)

    def test_a_rush_strings_out_and_nobody_walks_back(self):
        tracks = self.simulate(
            duration=45, areas=[area("door", 32, -3, 38, 3)],
            queues=[{"name": "desk", "points": [[0, 0], [10, 0]], "service": 60}],
            groups=[{"count": 40, "from": "door", "script": [{"queue": "desk"}]}])
        for track in tracks:
            self.assertLess((track[:, 1] - numpy.minimum.accumulate(track[:, 1])).max(), 3)
        line = numpy.array(sorted(tuple(track[-1, 1:3]) for track in tracks))
        self.assertLess(abs(line[:, 1]).max(), 0.5)
        self.assertTrue(0.5 < numpy.diff(line[:, 0]).min() and numpy.diff(line[:, 0]).max() < 1)

    def test_a_stop_on_a_narrow_path_makes_a_queue(self):
        stop = {"from": 14, "to": 14.2, "action": "browse"}
        tracks = self.simulate(
            duration=65, groups=[{"count": 8, "rate": 0.8, "speed": 1.3, "path": "p"}],
            paths=[{"name": "p", "points": [[0, 0], [20, 0]], "width": 0.8, "marks": [stop]}])
        self.all_arrive()
        self.assertLess(max(abs(track[:, 2]).max() for track in tracks), 0.4)
        self.assertGreater(numpy.diff([track[-1, 0] / FPS for track in tracks]).min(), 4)

    def test_the_shortest_is_joined_upstairs_and_a_gate_below_holds_only_its_floor(self):
        lines = [{"name": name, "points": [[12, y], [9, y]], "z": 3.4, "service": 2}
                 for name, y in (("a", 3), ("b", -3))]
        tracks = self.simulate(
            duration=70, ground={"mesh": gallery().write(self.folder / "s.obj")}, queues=lines,
            gates=[{"points": [[6, -8], [6, 8]], "z": 0, "open": []}],
            areas=[area("yard", -13, -3, -8, 3), area("out", 11, -1, 13, 1, 3.4)],
            groups=[{"count": 12, "from": "yard", "script": [
                {"queue": ["a", "b"]}, {"go": "out"}, {"leave": True}]},
                one("below", [3, 6], {"go": [12, 6]})])
        self.assertEqual(self.result["simulation"]["arrived"], 12)
        sides = [numpy.sign(track[track[:, 1] > 11.5][0, 2]) for track in tracks[:12]]
        self.assertLessEqual(abs(sum(sides)), 4)
        self.assertTrue(all(track[-1, 3] > 3.3 for track in tracks[:12]))
        self.assertTrue(4.5 < tracks[12][:, 1].max() < 5.85)


class Gates(Scripted):
    def test_nobody_crosses_a_closed_gate_under_any_model(self):
        keys = json.loads(self.throng("schema").stdout)["properties"]["simulation"]["properties"]
        for model in keys["steering"]["enum"]:
            with self.subTest(model=model):
                tracks = self.simulate(
                    duration=70, ground=CORRIDOR, areas=[WEST, EAST],
                    simulation={"steering": model}, groups=[walkers(100, speed=2)],
                    gates=[{**LIGHTS, "open": [[10, 15]], "period": 16}])
                phases = crossing_times(tracks) % 16
                self.assertTrue(10 <= phases.min() and phases.max() < 15, phases)
                self.assertLess(deepest_overlap(tracks), 0.1)
                self.all_arrive()

    def test_a_turnstile_passes_one_for_each_interval(self):
        tracks = self.simulate(
            duration=70, ground=CORRIDOR, areas=[WEST, EAST], walls=DOORWAY, groups=[walkers(25)],
            gates=[{"points": [[0, -0.4], [0, 0.4]], "interval": 2}])
        gaps = numpy.diff(crossing_times(tracks))
        self.assertGreater(gaps.min(), 1.95)
        self.assertLess(gaps.mean(), 2.1)
        self.all_arrive()

    def test_results_repeat_at_any_thread_count(self):
        scene = self.write_scene({
            "throng": 1, "duration": 12, "ground": CORRIDOR, "areas": [WEST, EAST],
            "gates": [{**LIGHTS, "opens": "green", "interval": 0.5}],
            "queues": [{"name": "q", "points": [[-2, 3], [-5, 3]], "service": 1}],
            "cues": [{"name": "green"},
                     {"near": "hunters", "chance": 0.5, "groups": "walkers",
                      "do": [{"avoid": "hunters", "within": 2}]}],
            "groups": [walkers(100),
                       {"name": "hunters", "count": 30, "from": "west", "script": [
                           {"queue": "q"}, {"fire": "green"}, {"chase": "walkers"}]}]})
        for threads in "1", "3":
            self.throng("simulate", scene, "-o", f"{threads}.csv",
                        env={"POCL_MAX_PTHREAD_COUNT": threads})
        self.assertEqual(*((self.folder / f"{n}.csv").read_bytes() for n in "13"))


if __name__ == "__main__":
    main()
