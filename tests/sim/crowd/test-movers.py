"""Movers: how people keep clear of them, and how they are exported."""
import json

import numpy

import harness
from marching import FPS, Glb, TrackCase, closest
from scenes import box
from sets import Set, area, gallery

RADIUS = 0.2
STANDING = {"areas": [area("square", -6, -5, 6, 5)], "groups": [{"count": 200, "from": "square"}]}
WALKING = {"areas": [area("south", -8, -14, 8, -3), area("north", -8, 6, 8, 8)],
           "groups": [{"count": 200, "from": "south", "to": "north"}]}


def vehicle(start=-20, speed=3, size=(4.5, 1.8, 1.5), **more):
    return {"name": "car", "size": size, **more, "keys": [
        {"time": 0, "at": [start, 0]}, {"time": 40, "at": [start + 40 * speed, 0]}]}


def narrowest_gap(at, start=-20, speed=3, size=(4.5, 1.8)):
    middle = start + speed * numpy.arange(len(at))[:, None] / FPS
    return numpy.nanmin(numpy.hypot((abs(at[..., 0] - middle) - size[0] / 2).clip(0),
                                    (abs(at[..., 1]) - size[1] / 2).clip(0))) - RADIUS


class KeepingClear(TrackCase):
    def test_a_car_through_200_touches_nobody_under_any_model(self):
        schema = json.loads(self.throng("schema").stdout)
        for model in schema["properties"]["simulation"]["properties"]["steering"]["enum"]:
            scene = {"duration": 16, "movers": [vehicle()], "simulation": {"steering": model}}
            with self.subTest(model):
                _, at = self.simulate({**scene, **STANDING})
                self.assertGreater(narrowest_gap(at), 0.15)
                self.assertGreater(closest(at), 0.3)
                self.assertLess(numpy.linalg.norm(at[-1] - at[0], axis=1).max(), 0.4)
                summary, at = self.simulate({**scene, **WALKING})
                self.assertGreater(narrowest_gap(at), 0.1)
                self.assertGreater(summary["simulation"]["arrived"], 20)

    def test_a_queue_parts_and_closes_again(self):
        _, at = self.simulate({
            "duration": 32, "areas": [area("street", -3, -9, 3, -6)], "movers": [vehicle(-60)],
            "queues": [{"name": "kiosk", "points": [[0, 4], [0, -5]], "service": 60}],
            "groups": [{"count": 12, "from": "street", "script": [{"queue": "kiosk"}]}]})
        self.assertGreater(narrowest_gap(at, -60), 0.15)
        self.assertLess(numpy.linalg.norm(at[-1] - at[14 * FPS], axis=1).max(), 0.4)

    def test_a_fast_train_is_seen_in_time(self):
        train = {"start": -200, "speed": 30, "size": (60, 3, 3.5)}
        _, at = self.simulate({"duration": 10, "movers": [vehicle(**train)], **STANDING})
        self.assertGreater(narrowest_gap(at, **train), 0.4)

    def test_people_go_round_a_parked_bus_and_do_not_start_in_it(self):
        bus = {"start": 0, "speed": 0, "size": (12, 2.5, 3)}
        summary, at = self.simulate({
            "duration": 35, "movers": [vehicle(**bus)], "areas": [area("street", -6, -6, 6, 3)],
            "groups": [{"count": 40, "from": "street", "to": [0, 8]}]})
        self.assertGreater(narrowest_gap(at, **bus), 0)
        self.assertEqual(summary["simulation"]["arrived"], 40)

    def test_one_beside_a_wall_leaves_by_the_other_side(self):
        summary, at = self.simulate({
            "duration": 9, "movers": [vehicle()], "ground": {"outline": box(-30, -5, 30, 1.1)},
            "groups": [{"agents": [{"at": [0, 0.6]}]}]})
        self.assertEqual(summary["simulation"]["touched"], 0)
        self.assertLess(at[..., 1].min(), -1.1)

    def test_one_with_no_room_is_reported(self):
        summary, _ = self.simulate({
            "duration": 9, "movers": [vehicle()], "ground": {"outline": box(-30, -1, 30, 1)},
            "groups": [{"agents": [{"at": [0, 0.3]}]}]})
        self.assertEqual(summary["simulation"]["touched"], 1)
        self.assertIn(r'\"car\" touches 1 agent', json.dumps(summary))

    def test_only_those_on_its_floor_make_way(self):
        for z, moved in (0, [True, False]), (3.4, [False, True]):
            keys = [{"time": 0, "at": [4, 4, z]}, {"time": 8, "at": [13, 4, z]}]
            _, at = self.simulate({
                "duration": 7, "ground": {"mesh": gallery().write(self.folder / "set.obj")},
                "movers": [{"size": [1, 1, 1.5], "keys": keys}],
                "groups": [{"agents": [{"at": [10, 4.1, 0]}, {"at": [10, 4.1, 3.4]}]}]})
            self.assertEqual(list(numpy.ptp(at[..., 1], axis=0) > 0.3), moved)


class Exported(TrackCase):
    def bake(self, mover, **more):
        self.write_scene({"throng": 1, "duration": 12, "movers": [{"name": "car", **mover}],
                          "groups": [{"agents": [{"at": [0, -6]}]}], **more})
        self.throng("bake", "scene.throng", "-o", "a.glb", "--with-set")
        glb = Glb(self.folder / "a.glb")
        return glb, glb.named("car")[0]

    def test_it_meets_its_keys_waits_between_them_and_backs_up(self):
        places = {0: [0, 0], 4: [10, 0], 6: [10, 0], 10: [2, 0]}
        glb, car = self.bake({"keys": [{"time": time, "at": at} for time, at in places.items()]})
        times = numpy.array([0, 4, 5, 6, 10, 12])
        numpy.testing.assert_allclose(glb.place(car, times)[:, 0], [0, 10, 10, 10, 2, 2], atol=0.01)
        numpy.testing.assert_allclose(glb.place(car, times, (1, 0, 0)) - glb.place(car, times),
                                      [[1, 0, 0]] * 6, atol=0.01)

    def test_it_laps_a_closed_path_nose_first(self):
        ring = [[3 * numpy.cos(angle), 3 * numpy.sin(angle)]
                for angle in numpy.arange(12) * numpy.pi / 6]
        glb, car = self.bake({"path": "ring", "speed": 3, "start": 1},
                             paths=[{"name": "ring", "points": ring, "closed": True}])
        times = numpy.arange(0, 12, 0.5)
        angles = (times - 1).clip(0)
        at = glb.place(car, times)
        numpy.testing.assert_allclose(at[:, 0], 3 * numpy.cos(angles), atol=0.06)
        numpy.testing.assert_allclose((glb.place(car, times, (1, 0, 0)) - at)[:, 1],
                                      numpy.cos(angles), atol=0.03)

    def test_a_model_is_turned_and_stood_on_the_floor(self):
        model = Set()
        model.block(5, 100, 185, 550, 10, 160)  # in centimetres, with its length across x
        glb, car = self.bake({"model": model.write(self.folder / "car.obj"),
                              "keys": [{"time": 0, "at": [0, 0]}, {"time": 1, "at": [1, 0]}]})
        primitive, = glb.document["meshes"][glb.nodes[car]["mesh"]]["primitives"]
        corners = glb.numbers(primitive["attributes"]["POSITION"])
        numpy.testing.assert_allclose([corners.min(axis=0), corners.max(axis=0)],
                                      [[-2.25, 0, -0.9], [2.25, 1.5, 0.9]], atol=0.01)

    def test_a_missing_model_is_an_error_with_its_place(self):
        self.write_scene({"throng": 1, "movers": [vehicle(model="none.glb")], **STANDING})
        self.assertIn("movers[0].model", self.throng("check", "scene.throng", status=1).stderr)


harness.main()
