"""Modelled sets with several floors, made of prisms, and the tracks of crowds on them."""
import math

import numpy

from scenes import box


class Set:
    """An OBJ file in the making, given in the scene's space."""

    def __init__(self):
        self.lines = []

    def face(self, *corners):
        self.lines += [f"v {x:.5f} {z:.5f} {-y:.5f}" for x, y, z in corners]
        self.lines.append("f " + " ".join(str(i - len(corners)) for i in range(len(corners))))

    def prism(self, plan, bottom, top):
        """`plan` is convex and anticlockwise."""
        self.face(*[(x, y, top) for x, y in plan])
        self.face(*[(x, y, bottom) for x, y in reversed(plan)])
        for (ax, ay), (bx, by) in zip(plan, plan[1:] + plan[:1]):
            self.face((ax, ay, bottom), (bx, by, bottom), (bx, by, top), (ax, ay, top))

    def block(self, x0, y0, x1, y1, bottom, top):
        self.prism(box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)), bottom, top)

    def slab(self, x0, y0, x1, y1, top):
        self.block(x0, y0, x1, y1, top - 0.2, top)

    def stair(self, x, run, y0, y1, bottom, top, gap=0):
        """Treads without risers that climb from x over `run` metres, with `gap` between them."""
        steps = round((top - bottom) / 0.17)
        for i in range(steps):
            level = bottom + (top - bottom) * (i + 1) / steps
            self.block(x + run * i / steps + math.copysign(gap, run), y0,
                       x + run * (i + 1) / steps, y1, level - 0.05, level)

    def spiral(self, inner, outer, turns, top):
        """It starts along +x from the origin, and climbs anticlockwise round a post."""
        steps = round(top / 0.17)
        for i in range(steps):
            a, b = (2 * math.pi * turns * (i + k) / steps for k in (0, 1))
            plan = [(r * math.cos(t), r * math.sin(t))
                    for r, t in ((inner, a), (outer, a), (outer, b), (inner, b))]
            self.prism(plan, top * (i + 1) / steps - 0.08, top * (i + 1) / steps)
        self.prism([(inner * math.cos(i * math.pi / 6), inner * math.sin(i * math.pi / 6))
                    for i in range(12)], 0, top + 2.5)

    def write(self, path):
        path.write_text("\n".join(self.lines) + "\n")
        return path.name


def area(name, x0, y0, x1, y1, z=None, **more):
    return {"name": name, "outline": box(x0, y0, x1, y1), **({} if z is None else {"z": z}), **more}


def gallery(width=2):
    """A yard, and over its east half a deck at 3.4 m that a stair climbs to along x."""
    model = Set()
    model.slab(-14, -8, 14, 8, 0)
    model.slab(2, -8, 14, 8, 3.4)
    model.stair(-4, 6, -width / 2, width / 2, 0, 3.4)
    return model


def turned(scene, degrees):
    """The same scene with its set and all its outlines turned about the origin."""
    c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))

    def turn(value):
        if isinstance(value, dict):
            return {key: turn(item) for key, item in value.items()}
        if not isinstance(value, list) or not value:
            return value
        if isinstance(value[0], (int, float)):
            return [c * value[0] - s * value[1], s * value[0] + c * value[1], *value[2:]]
        return [turn(item) for item in value]

    result = turn(scene)
    result["ground"]["turn"] = degrees
    return result


def read_tracks(path):
    """For each agent, in the order of ids, rows of frame, x, y and z."""
    rows = numpy.loadtxt(path, delimiter=",", skiprows=1, usecols=range(5), ndmin=2)
    rows = rows[numpy.lexsort((rows[:, 1], rows[:, 0]))]
    return numpy.split(rows[:, 1:], numpy.flatnonzero(numpy.diff(rows[:, 0])) + 1)


def deepest_overlap(tracks, radius=0.2):
    """Among those on one floor, twice a second."""
    rows = numpy.concatenate(tracks)
    deepest = 0
    for frame in range(0, int(rows[:, 0].max()), 12):
        at = rows[rows[:, 0] == frame, 1:]
        offsets = at[:, None] - at[None]
        apart = numpy.linalg.norm(offsets[..., :2], axis=2) + 9 * numpy.eye(len(at))
        deepest = max(deepest, (2 * radius - apart)[abs(offsets[..., 2]) < 1.2].max(initial=0))
    return deepest
