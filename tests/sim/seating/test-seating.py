"""Stands, benches and chairs, and the people who sit on them, through the command line."""
import math

import numpy

from harness import Case, main
from sets import Set, area

FPS = 12
STAND = {"name": "stand", "front": [[-11, 0], [11, 0]], "rows": 8, "rise": 0.4, "aisle_every": 13}
AISLES = (-3.9, 3.8)
BENCH = {"name": "bench", "front": [[0, 0], [2, 0]]}
STREET = area("street", -8, -14, 8, -11)


def ring(radius, **more):
    """Clockwise, so that people face its middle."""
    turns = [-2 * math.pi * i / 48 for i in range(49)]
    return {"name": "ring", **more,
            "front": [[round(radius * math.cos(t), 3), round(radius * math.sin(t), 3)]
                      for t in turns]}


def nearest(points):
    apart = numpy.linalg.norm(points[:, None] - points[None], axis=2)
    return (apart + 1e9 * numpy.eye(len(points))).min(axis=1)


class Seated(Case):
    def simulate(self, **keys):
        """Sets `at` (x, y, z and heading; NaN while absent) and `action`, by frame and id."""
        scene = self.write_scene({"throng": 1, "fps": FPS, **keys})
        self.result = self.summary("simulate", scene, "-o", "t.csv")
        path = self.folder / "t.csv"
        table = numpy.loadtxt(path, delimiter=",", skiprows=1, usecols=range(6), ndmin=2)
        where = table[:, 1].astype(int), table[:, 0].astype(int)
        shape = int(keys["duration"] * FPS) + 1, self.result["agents"]
        self.at = numpy.full((*shape, 4), numpy.nan)
        self.at[where] = table[:, 2:]
        self.action = numpy.full(shape, "", dtype="U16")
        self.action[where] = numpy.loadtxt(path, "U16", delimiter=",", skiprows=1, usecols=6)
        self.sits = self.action == "sit"

    def seats_of(self, seating, most=400, **keys):
        """x, y, the floor and the heading of each seat."""
        self.simulate(duration=0.1, seating=[seating], **keys,
                      groups=[{"count": most, "from": seating["name"]}])
        self.assertLess(self.sits[0].sum(), most)
        return self.at[0, self.sits[0]]

    def warnings(self, **keys):
        done = self.throng("check", self.write_scene({"throng": 1, **keys}))
        return done.stdout + done.stderr


class Built(Seated):
    def test_rows_go_back_and_up_between_aisles(self):
        seats = self.seats_of(STAND)
        self.assertEqual(len(seats), 8 * 39)
        rows = (seats[:, 1] - 0.18) / 0.8
        numpy.testing.assert_allclose(rows, rows.round(), atol=1e-3)
        numpy.testing.assert_allclose(seats[:, 2], 0.4 * rows, atol=1e-3)
        numpy.testing.assert_allclose(seats[:, 3], -90, atol=0.1)
        self.assertGreater(min(abs(seats[:, 0] - x).min() for x in AISLES), 0.84)
        self.assertIn("312 of the 400", str(self.result["warnings"]))

    def test_seats_keep_their_distance_round_any_corner(self):
        zigzag = {"name": "z", "front": [[0, 0], [6, 0], [6, -5], [11, -5], [12, 2]], "rows": 4,
                  "rise": 0.3, "aisle_every": 12}
        reversed_ring = {**ring(3, rows=5), "front": ring(3)["front"][::-1]}
        for seating in zigzag, ring(2, rows=3), reversed_ring:
            seats = self.seats_of(seating)
            self.assertGreater(len(seats), 50)
            self.assertGreater(nearest(seats[:, :2]).min(), 0.34)

    def test_parties_sit_together_and_empty_seats_fall_in_clumps(self):
        self.simulate(duration=0.1, seating=[{**STAND, "rows": 20}],
                      groups=[{"count": 550, "from": "stand", "companions": 1}])
        seats = self.at[0, :, :2]
        steps = numpy.linalg.norm(numpy.diff(seats, axis=0), axis=1)
        beside = numpy.minimum(numpy.append(steps, 9), numpy.insert(steps, 0, 9)) < 0.51
        self.assertGreater(beside.mean(), 0.99)
        rows = [numpy.sort(seats[seats[:, 1] == y, 0]) for y in set(seats[:, 1])]
        gaps = numpy.concatenate([numpy.diff(row) for row in rows]) / 0.5 - 1
        gaps = gaps[(gaps > 0.5) & (abs(gaps - gaps.round()) < 0.01)]
        self.assertGreater(numpy.median(gaps), 2.5)


class Walking(Seated):
    def test_a_stand_fills_and_empties_by_its_aisles(self):
        self.simulate(duration=400, seating=[STAND], cues=[{"name": "over", "at": 205}],
                      areas=[STREET],
                      groups=[{"count": 300, "from": "street", "rate": 3, "companions": 0.5,
                               "script": [{"sit": "stand", "until": "over"}, {"go": "street"},
                                          {"leave": True}]}])
        self.assertEqual(self.result["warnings"], [])
        full = 205 * FPS - 1
        self.assertTrue(self.sits[full].all())
        self.assertGreater(nearest(self.at[full, :, :2]).min(), 0.49)
        self.assertTrue(numpy.isnan(self.at[-1]).all())
        x, y, z = (self.at[..., i] for i in range(3))
        climbs = abs(numpy.diff(z, axis=0)) > 0.005
        off_aisle = numpy.minimum(*(abs(x[1:] - middle) for middle in AISLES))
        self.assertLess(off_aisle[climbs & (y[1:] > 0)].max(), 1.2)
        self.assertLess(numpy.nanmax(abs(numpy.diff(z, axis=0))), 0.15)
        self.assertLess(numpy.nanmax(numpy.hypot(numpy.diff(x, axis=0), numpy.diff(y, axis=0))),
                        2.6 / FPS)
        crushed = [(nearest(frame[~numpy.isnan(frame[:, 0]), :2]) < 0.25).sum()
                   for frame in self.at[full:full + 60 * FPS:FPS]]
        self.assertLess(numpy.mean(crushed), 5)

    def test_one_turns_sits_for_its_time_and_rises(self):
        self.simulate(duration=16, seating=[BENCH], groups=[
            {"speed": 1.3, "agents": [{"at": [1, 4]}], "script": [{"sit": "bench", "for": 4}]}])
        frames = numpy.flatnonzero(self.sits[:, 0])
        self.assertAlmostEqual(len(frames) / FPS, 4, delta=0.25)
        track = self.at[:, 0]
        numpy.testing.assert_allclose(track[frames, 3], -90, atol=0.1)
        numpy.testing.assert_allclose(track[[frames[0], frames[0] + 2 * FPS, -1], 1],
                                      [-0.2, 0.18, -0.2], atol=0.03)
        before = track[:frames[0]]
        self.assertFalse(((abs(before[:, 0] - 1) < 1.1) & (abs(before[:, 1] - 0.18) < 0.3)).any())

    def test_seats_are_taken_in_turn(self):
        self.simulate(duration=90, seating=[BENCH],
                      areas=[area("a", -4, -8, 6, -6), area("b", 9, -3, 11, 0)],
                      groups=[{"count": 10, "from": "a", "companions": 0.5,
                               "script": [{"sit": "bench", "for": 30}, {"go": "b"},
                                          {"leave": True}]},
                              {"count": 4, "from": "a", "start": 50, "script": [{"sit": "bench"}]}])
        self.assertEqual(self.sits[:, :10].any(axis=0).sum(), 4)
        self.assertEqual(self.sits.sum(axis=1).max(), 4)
        self.assertTrue(self.sits[-1, 10:].all() and numpy.isnan(self.at[-1, :10]).all())

    def test_the_seated_come_back_after_a_cue_and_are_not_pushed(self):
        self.simulate(
            duration=45, seating=[{**BENCH, "rows": 2}], areas=[area("a", -6, -6, -4, -4)],
            cues=[{"at": 1, "groups": "back", "do": [{"go": "a"}, {"wait": 1}]}],
            movers=[{"size": [1, 3, 1], "keys": [{"time": 30, "at": [9, 0]},
                                                 {"time": 36, "at": [2, 0]}]}],
            groups=[{"name": "back", "count": 4, "from": "bench"}, {"count": 4, "from": "bench"}])
        self.assertTrue(self.sits[0].all() and self.sits[-1].all())
        numpy.testing.assert_allclose(self.at[-1], self.at[0], atol=0.06)
        self.assertTrue((self.at[:, :4, 1].min(axis=0) < -3.9).all())
        self.assertEqual(numpy.ptp(self.at[:, 4:], axis=0).max(), 0)


class Cues(Seated):
    def test_they_play_seated_or_standing_and_sit_again(self):
        self.simulate(duration=9, seating=[BENCH], cues=[
            {"at": 1, "groups": "up", "do": [{"play": "cheer", "for": 4, "standing": True}]},
            {"at": 1, "groups": "down", "do": [{"play": "clap", "for": 4}]}],
            groups=[{"name": name, "count": 1, "from": "bench"} for name in ("up", "down")])
        self.assertEqual(list(self.action[4 * FPS]), ["cheer", "clap"])
        numpy.testing.assert_allclose(self.at[4 * FPS, :, 1], [-0.2, 0.18], atol=0.01)
        self.assertTrue(self.sits[-1].all())
        numpy.testing.assert_allclose(self.at[-1], self.at[0], atol=1e-3)

    def test_a_wave_runs_round_a_ring(self):
        wave = {"at": 0.5, "ripple": {"from": [0, 16], "around": [0, 0]},
                "do": [{"play": "stadium_wave", "standing": True}]}
        self.simulate(duration=13, seating=[ring(15, rows=3, rise=0.4, aisle_every=20)],
                      cues=[wave], groups=[{"count": 500, "from": "ring"}])
        waves = self.action == "stadium_wave"
        self.assertTrue(waves.any(axis=0).all() and self.sits[-1].all())
        along = 16 * (numpy.arctan2(self.at[0, :, 0], self.at[0, :, 1]) % (2 * math.pi))
        speed = numpy.polyfit(waves.argmax(axis=0) / FPS, along, 1)[0]
        self.assertAlmostEqual(speed, 12, delta=0.2)
        self.assertEqual(numpy.ptp(self.at, axis=0).max(), 0)


def place(model, at, degrees, *blocks):
    """Blocks in a space whose x points that way."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    for x0, y0, x1, y1, bottom, top in blocks:
        model.prism([(at[0] + x * cos - y * sin, at[1] + x * sin + y * cos)
                     for x, y in ((x0, y0), (x1, y0), (x1, y1), (x0, y1))], bottom, top)


LEGS = [(x, y, x + 0.03, y + 0.03, 0, 0.43) for x in (-0.21, 0.18) for y in (-0.21, 0.18)]
CHAIR = [(-0.21, -0.21, 0.21, 0.21, 0.43, 0.46), (-0.23, -0.21, -0.2, 0.21, 0.62, 0.86), *LEGS]
ARMCHAIR = [(-0.25, -0.22, 0.22, 0.22, 0.3, 0.42), (-0.3, -0.27, -0.2, 0.27, 0, 0.9),
            (-0.2, -0.27, 0.2, -0.22, 0, 0.62), (-0.2, 0.22, 0.2, 0.27, 0, 0.62)]
STOOL = [(-0.17, -0.17, 0.17, 0.17, 0.42, 0.47), (-0.03, -0.03, 0.03, 0.03, 0, 0.42)]
TABLE = [(-0.4, -0.4, 0.4, 0.4, 0.71, 0.74), (-0.04, -0.04, 0.04, 0.04, 0, 0.71)]
SLATTED = [*[(x, -0.9, x + 0.08, 0.9, 0.42, 0.45) for x in (-0.2, -0.1, 0, 0.1)],
           *[(-0.26, -0.9, -0.23, 0.9, z, z + 0.08) for z in (0.58, 0.72)]]


class Found(Seated):
    def modelled(self, model, *more):
        return {"ground": {"mesh": model.write(self.folder / "set.obj")},
                "areas": [area("all", -9, -9, 9, 9), *more]}

    def test_chairs_face_their_tables_and_are_walked_to(self):
        model, wanted = Set(), []
        model.slab(-10, -10, 10, 10, 0)
        for i, chair in enumerate((CHAIR, ARMCHAIR, STOOL)):
            middle = (4 * i - 4, 2)
            place(model, middle, 25 * i, *TABLE)
            for turn in range(25 * i, 360, 180 if chair is ARMCHAIR else 90):
                way = numpy.array([math.cos(math.radians(turn)), math.sin(math.radians(turn))])
                place(model, middle - 0.75 * way, turn, *chair)
                wanted.append((*(middle - 0.75 * way), turn))
        place(model, (0, -3), -60, *SLATTED)
        model.stair(4, 3, -6, -4, 0, 1.7)
        keys = self.modelled(model, area("door", -9, -9, -6, -6))
        found = {"name": "found", "area": "all"}
        seats = self.seats_of(found, **keys)
        self.assertEqual(len(seats), len(wanted) + 3)
        for x, y, turn in wanted + [(0, -3, -60)]:
            seat = seats[numpy.hypot(seats[:, 0] - x, seats[:, 1] - y).argmin()]
            self.assertLess(math.hypot(seat[0] - x, seat[1] - y), 0.06)
            self.assertAlmostEqual((seat[3] - turn + 180) % 360, 180, delta=1)
        self.simulate(duration=45, seating=[found], **keys, groups=[
            {"count": len(seats), "from": "door", "rate": 1, "script": [{"sit": "found"}]}])
        self.assertTrue(self.sits[-1].all())
        self.assertEqual(self.result["simulation"]["arrived"], len(seats))

    def test_tiers_are_filled_and_their_aisle_is_left_free(self):
        model = Set()
        model.slab(-10, -10, 10, 0, 0)
        for row in range(5):
            for side in -1, 1:
                model.block(0.6 * side, 0.85 * row, 5 * side, 0.85 * (row + 1), 0, 0.4 * (row + 1))
        for step in range(10):
            model.block(-0.6, 0.425 * (step - 1), 0.6, 0.425 * (step + 1), 0, 0.2 * (step + 1))
        keys = self.modelled(model, area("door", -3, -9, 3, -6))
        found = {"name": "found", "area": "all"}
        seats = self.seats_of(found, **keys)
        self.assertEqual(len(seats), 5 * 2 * 9)
        self.assertGreater(abs(seats[:, 0]).min(), 0.74)
        numpy.testing.assert_allclose(seats[:, 1], 0.18 + seats[:, 2] / 0.4 * 0.85, atol=0.01)
        self.simulate(duration=70, seating=[found], **keys, groups=[
            {"count": 60, "from": "found", "to": "door"}])
        self.assertTrue(numpy.isnan(self.at[-1]).all())

    def test_listed_seats_are_where_they_are_given(self):
        seats = self.seats_of({"name": "l", "seats": [{"at": [1, 2, 0.5], "facing": 30},
                                                      {"at": [4, 2, 3.45], "facing": 180}]})
        seats[:, 3] %= 360
        numpy.testing.assert_allclose(seats, [[1, 2, 0, 30], [4, 2, 3, 180]], atol=0.05)


class Checks(Seated):
    def test_what_is_wrong_is_named(self):
        sitters = [{"count": 9, "from": "street", "script": [{"sit": "bench"}]}]
        pen = {"points": [[-3, -3], [5, -3], [5, 3], [-3, 3]], "closed": True}
        tight = {"points": [[-0.2, -0.4], [2.2, -0.4], [2.2, 0.6], [-0.2, 0.6]], "closed": True}
        flat = Set()
        flat.slab(-20, -20, 20, 20, 0)
        found = [{"name": "bench", "area": "street"}]
        for keys, words in (
                ({}, "4 seats for the 9"),
                ({"walls": [pen]}, '9 agents of "groups_0" cannot reach "bench"'),
                ({"walls": [tight]}, 'no seat of "bench" can be reached'),
                ({"seating": [BENCH, {**BENCH, "name": "twin"}]}, '"twin" keeps 0 of its 4'),
                ({"seating": found}, "there is no modelled set"),
                ({"seating": found, "ground": {"mesh": flat.write(self.folder / "flat.obj")}},
                 'no seats were found in "street"'),
                ({"seating": [{**BENCH, "front": [[0, 0], [0.3, 0]]}]}, "no room for a seat")):
            self.assertIn(words, self.warnings(
                **{"seating": [BENCH], "areas": [STREET], "groups": sitters, **keys}))


main()
