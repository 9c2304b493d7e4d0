"""Formations: their ranks in the tracks, and their steps in a bake."""
import json

import numpy

import harness
from marching import FPS, Glb, TrackCase, closest, heel_strikes
from scenes import box
from sets import area, gallery

BEND = {"name": "way", "width": 6, "points": [[0, 0], [20, 0], [38, 0], [40, 0], [40, 2], [40, 20],
                                              [40, 50]]}
YARD = area("yard", 0, -3, 10, 3)
EAST, NORTH = numpy.array([1, 0]), numpy.array([0, 1])


def column(count=48, **more):
    return {"name": "column", "count": count, "speed": 1.52, "formation": {"files": 6}, **more}


def disorder(at, way, files=6):
    """The root mean square distance of one frame's agents from their places in a block."""
    ids = numpy.arange(len(at))
    right = numpy.array([way[1], -way[0]])
    places = numpy.outer(ids // files, -1.2 * way) + numpy.outer(ids % files, 0.9 * right)
    errors = at[:, :2] - places
    return numpy.sqrt(((errors - errors.mean(axis=0)) ** 2).sum(axis=1).mean())


def speeds(at):
    return numpy.linalg.norm(numpy.diff(at[..., :2], axis=0), axis=2) * FPS


class Ranks(TrackCase):
    def test_six_files_hold_round_a_bend_under_every_model(self):
        schema = json.loads(self.throng("schema").stdout)
        for model in schema["properties"]["simulation"]["properties"]["steering"]["enum"]:
            with self.subTest(model):
                _, at = self.simulate({"duration": 37, "paths": [BEND],
                                       "groups": [column(120, path="way")],
                                       "simulation": {"steering": model}})
                self.assertLess(disorder(at[5 * FPS], EAST), 0.05)
                self.assertLess(disorder(at[-1], NORTH), 0.05)
                self.assertAlmostEqual(speeds(at)[4 * FPS].mean(), 1.52, delta=0.02)
                self.assertGreater(closest(at), 0.6)

    def test_it_narrows_for_a_door_forms_again_and_halts_together(self):
        for half in 1.1, 0.5:
            with self.subTest(half):
                summary, at = self.simulate({
                    "duration": 60, "ground": {"outline": box(-2, -8, 52, 8)}, "areas": [YARD],
                    "walls": [{"points": [[25, -8], [25, -half]]},
                              {"points": [[25, half], [25, 8]]}],
                    "groups": [column(to=[48, 0], on_arrival="stay", **{"from": "yard"})]})
                self.assertEqual(summary["simulation"]["arrived"], 48)
                self.assertLess(disorder(at[-1], EAST), 0.15)
                self.assertAlmostEqual(at[-1, :6, 0].mean(), 48, delta=0.2)
                self.assertGreater(closest(at), 0.45)
                self.assertLessEqual(numpy.ptp((speeds(at) > 0.3)[::-1].argmax(axis=0)), 2)

    def test_a_crowd_makes_way_and_closes_again(self):
        summary, at = self.simulate({
            "duration": 35, "areas": [YARD, area("square", 18, -7, 30, 7)],
            "groups": [column(to=[45, 0], **{"from": "yard"}), {"count": 150, "from": "square"}]})
        self.assertEqual(summary["simulation"]["arrived"], 48)
        self.assertLess(max(disorder(frame[:48], EAST) for frame in at[:20 * FPS]), 0.05)
        self.assertLess(numpy.linalg.norm(at[-1, 48:] - at[0, 48:], axis=1).max(), 0.4)

    def test_it_waits_for_a_train(self):
        summary, at = self.simulate({
            "duration": 36, "areas": [YARD],
            "movers": [{"name": "train", "size": [60, 3, 3], "keys": [
                {"time": 0, "at": [20, -70]}, {"time": 30, "at": [20, 140]}]}],
            "groups": [column(to=[35, 0], on_arrival="stay", **{"from": "yard"})]})
        self.assertEqual(summary["simulation"]["touched"], 0)
        self.assertLess(speeds(at)[12 * FPS].max(), 0.2)
        self.assertLess(disorder(at[12 * FPS], EAST), 0.25)
        self.assertEqual(summary["simulation"]["arrived"], 48)

    def test_agents_placed_by_hand_fall_in(self):
        agents = [{"at": [i % 4 * 1.3, i // 4 * 1.5]} for i in range(11)]
        _, at = self.simulate({"duration": 30, "groups": [
            {"agents": agents, "formation": {"files": 3}, "to": [20, 1.4], "on_arrival": "stay"}]})
        self.assertLess(disorder(at[-1], EAST, 3), 0.15)
        self.assertAlmostEqual(at[-1, 1, 0], 20, delta=0.2)

    def test_a_script_halts_and_starts_all_at_once(self):
        script = [{"wait": 1}, {"go": [18, 0]}, {"wait": {"mean": 3, "spread": 1}},
                  {"go": [24, 0]}, {"go": [30, 0]}]
        _, at = self.simulate({"duration": 28, "areas": [YARD],
                               "groups": [column(script=script, **{"from": "yard"})]})
        moving = speeds(at) > 0.5
        self.assertEqual(numpy.count_nonzero(numpy.diff(moving[:, 0])), 4)
        self.assertLess(numpy.ptp(speeds(at), axis=1).max(), 0.1)
        self.assertAlmostEqual(at[-1, 0, 0], 30, delta=0.2)

    def test_it_climbs_a_stair(self):
        summary, at = self.simulate({
            "duration": 50, "ground": {"mesh": gallery(2.4).write(self.folder / "set.obj")},
            "areas": [area("yard", -13, -2, -9, 2)],
            "groups": [column(12, to=[12, 0, 3.4], on_arrival="stay", formation={"files": 4},
                              **{"from": "yard"})]})
        self.assertEqual(summary["simulation"]["arrived"], 12)
        numpy.testing.assert_allclose(at[-1, :, 2], 3.4, atol=0.05)
        self.assertLess(disorder(at[-1], EAST, 4), 0.25)

    def test_results_repeat_at_any_thread_count(self):
        self.write_scene({
            "throng": 1, "duration": 10, "areas": [YARD, area("square", 12, -7, 24, 7)],
            "movers": [{"keys": [{"time": 0, "at": [20, -20]}, {"time": 10, "at": [20, 20]}]}],
            "groups": [column(to=[45, 0], **{"from": "yard"}), {"count": 250, "from": "square"}]})
        for threads in "13":
            self.throng("simulate", "scene.throng", "-o", f"{threads}.csv",
                        env={"POCL_MAX_PTHREAD_COUNT": threads})
        self.assertEqual((self.folder / "1.csv").read_bytes(), (self.folder / "3.csv").read_bytes())


class Steps(TrackCase):
    TIMES = numpy.arange(3 * FPS + 12, 7 * FPS + 12) / FPS

    def bake(self, file, *more, **formation):
        self.write_scene({"throng": 1, "duration": 8, "paths": [BEND], "groups": [
            column(18, path="way", formation={"files": 6, **formation})]})
        self.throng("bake", "scene.throng", "-o", file, *more)
        return Glb(self.folder / file)

    def test_left_heels_land_together_120_to_the_minute(self):
        strikes = numpy.array(heel_strikes(self.bake("a.glb"), self.TIMES, EAST))
        self.assertEqual(strikes.shape, (18, 4))
        self.assertLess(numpy.ptp(strikes, axis=0).max(), 0.06)
        numpy.testing.assert_allclose(numpy.diff(strikes), 1, atol=0.02)

    def test_they_set_off_in_step(self):
        self.write_scene({"throng": 1, "duration": 8, "areas": [YARD], "groups": [
            column(18, script=[{"wait": 2.2}, {"go": [40, 0]}], **{"from": "yard"})]})
        self.throng("bake", "scene.throng", "-o", "a.glb")
        strikes = heel_strikes(Glb(self.folder / "a.glb"), self.TIMES, EAST)
        self.assertLess(numpy.ptp(strikes, axis=0).max(), 0.06)

    def test_they_do_not_unless_asked(self):
        strikes = heel_strikes(self.bake("a.glb", in_step=False), self.TIMES, EAST)
        self.assertGreater(numpy.ptp([each[0] for each in strikes]), 0.5)

    def test_a_part_of_stored_tracks_keeps_the_same_beat(self):
        whole = heel_strikes(self.bake("a.glb"), self.TIMES, EAST)
        self.throng("simulate", "scene.throng", "-o", "a.tracks")
        part = self.bake("b.glb", "--tracks", "a.tracks", "--frames", "80-190")
        numpy.testing.assert_allclose(heel_strikes(part, self.TIMES, EAST), whole, atol=0.005)


harness.main()
