"""Maps for the tests, given in metres and written in each of OpenStreetMap's formats."""
import json
import struct
import zlib
from xml.sax.saxutils import quoteattr

import harness

LATITUDE, LONGITUDE = 52.0, 13.0
# The lengths of a degree there, in metres.
NORTH, EAST = 111267.35, 68678.02


def degrees(x, y):
    return LONGITUDE + x / EAST, LATITUDE + y / NORTH


def box(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north), (west, south)]


def area(outline):
    return abs(sum(a[0] * b[1] - a[1] * b[0]
                   for a, b in zip(outline, outline[1:] + outline[:1]))) / 2


def varint(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def field(number, value):
    if isinstance(value, int):
        return varint(number << 3) + varint(value)
    return varint(number << 3 | 2) + varint(len(value)) + value


def signed(number):
    return 2 * number if number >= 0 else -2 * number - 1


def packed(numbers):
    return b"".join(map(varint, numbers))


def deltas(numbers):
    return packed(signed(b - a) for a, b in zip([0] + numbers, numbers))


def blob(kind, contents):
    body = field(2, len(contents)) + field(3, zlib.compress(contents))
    header = field(1, kind) + field(3, len(body))
    return struct.pack(">I", len(header)) + header + body


class Map:
    """200 by 100 m. Labels are written with __ for a colon."""
    BOUNDS = dict(zip(("minlon", "minlat", "maxlon", "maxlat"),
                      (round(value, 7) for value in degrees(-100, -50) + degrees(100, 50))))

    def __init__(self):
        self.nodes, self.elements = {}, []

    def add(self, kind, labels, **members):
        tags = {key.replace("__", ":"): str(value) for key, value in labels.items()}
        self.elements.append({"type": kind, "id": len(self.elements) + 1, "tags": tags, **members})
        return len(self.elements)

    def node(self, point, **labels):
        if point not in self.nodes:
            lon, lat = (round(value, 7) for value in degrees(*point))
            self.nodes[point] = self.add("node", labels, lon=lon, lat=lat)
        return self.nodes[point]

    def way(self, points, **labels):
        return self.add("way", labels, nodes=[self.node(point) for point in points])

    def relation(self, outer, inner, **labels):
        self.add("relation", {"type": "multipolygon", **labels}, members=[
            {"type": "way", "ref": way, "role": role}
            for role, ways in (("outer", outer), ("inner", inner)) for way in ways])

    def xml(self):
        def tag(name, attributes, inside=""):
            words = "".join(f" {key}={quoteattr(str(value))}" for key, value in attributes.items()
                            if key != "tags" and not isinstance(value, list))
            return f"<{name}{words}>{inside}</{name}>"

        lines = [tag(it["type"], it, "".join(
            [tag("nd", {"ref": node}) for node in it.get("nodes", [])]
            + [tag("member", member) for member in it.get("members", [])]
            + [tag("tag", {"k": key, "v": value}) for key, value in it["tags"].items()]))
            for it in self.elements]
        return "\n".join(['<?xml version="1.0"?>', "<osm>", tag("bounds", self.BOUNDS), *lines,
                          "</osm>"])

    def json(self):
        return json.dumps({"bounds": self.BOUNDS, "elements": self.elements})

    def pbf(self):
        strings = {"": 0}

        def indices(words):
            return [strings.setdefault(word, len(strings)) for word in words]

        def labelled(it):
            return (field(1, it["id"]) + field(2, packed(indices(it["tags"])))
                    + field(3, packed(indices(it["tags"].values()))))

        nodes, ways, relations = ([it for it in self.elements if it["type"] == kind]
                                  for kind in ("node", "way", "relation"))
        groups = [
            field(2, field(1, deltas([it["id"] for it in nodes]))
                  + field(8, deltas([round(it["lat"] * 1e7) for it in nodes]))
                  + field(9, deltas([round(it["lon"] * 1e7) for it in nodes]))
                  + field(10, b"".join(packed(indices(sum(it["tags"].items(), ())) + [0])
                                       for it in nodes))),
            b"".join(field(3, labelled(it) + field(8, deltas(it["nodes"]))) for it in ways),
            b"".join(field(4, labelled(it)
                           + field(8, packed(indices(way["role"] for way in it["members"])))
                           + field(9, deltas([way["ref"] for way in it["members"]]))
                           + field(10, packed([1] * len(it["members"])))) for it in relations)]
        edges = b"".join(field(number, signed(round(self.BOUNDS[key] * 1e9))) for number, key in
                         enumerate(("minlon", "maxlon", "maxlat", "minlat"), 1))
        table = field(1, b"".join(field(1, word.encode()) for word in strings))
        return (blob(b"OSMHeader", field(1, edges) + field(4, b"DenseNodes"))
                + blob(b"OSMData", table + b"".join(field(2, group) for group in groups)))


def town():
    made = Map()
    made.node((-80, -10), entrance="main")
    made.way([(-90, -10), (-80, -10), (-70, -10), (-70, 10), (-90, 10), (-90, -10)],
             building="yes", name="Café & Bar", height="12,5 m")
    made.node((-75, 0), amenity="cafe")
    made.node((-85, 0), shop="books")
    made.way(box(90, 0, 130, 10), building="yes", name="Edge", building__levels=3)
    made.way(box(150, 0, 160, 10), building="yes", name="Beyond")
    made.way(box(30, 0, 40, 10), building="roof", name="Canopy")
    made.way([(-100, -45), (100, -45)], highway="residential")
    made.way(box(50, 0, 60, 10), building="yes", name="Edge", height="30 ft", tourism="museum")
    made.way(box(50, -40, 80, -20), leisure="park")
    halves = [made.way([(-20, -20), (20, -20), (20, 20)]),
              made.way([(-20, -20), (-20, 20), (20, 20)])]
    made.relation(halves, [made.way(box(-10, -10, 10, 10))], building="school", name="School")
    made.node((0, 0), amenity="cafe")
    made.relation([made.way([(0, 30), (5, 30), (5, 35)]), 9999], [], building="yes")
    return made


def feature(rings, place=degrees, **properties):
    return {"type": "Feature", "properties": properties, "geometry": {
        "type": "Polygon", "coordinates": [[place(*point) for point in ring] for ring in rings]}}


class Case(harness.Case):
    def load(self, contents, name="map.osm", *words, **options):
        contents = contents.xml() if isinstance(contents, Map) else contents
        (self.folder / name).write_bytes(contents.encode() if isinstance(contents, str)
                                         else contents)
        done = self.throng("import", name, "-o", "city.throng", *words, **options)
        self.said = done.stdout + done.stderr
        scene = json.loads((self.folder / "city.throng").read_text(encoding="utf-8"))
        self.named = {building.get("name"): building for building in scene["buildings"]}
        return scene

    def load_features(self, *features, words=(), **members):
        return self.load(json.dumps({"type": "FeatureCollection", "features": features, **members}),
                         "map.geojson", *words)
