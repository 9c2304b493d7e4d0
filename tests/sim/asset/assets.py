"""Small models and pictures for the tests of importing, and a reader of what is baked from them."""
import ctypes
import ctypes.util
import json
import struct
import subprocess
import zlib

import numpy

from harness import Case

COMPONENTS = {5120: "i1", 5121: "u1", 5122: "i2", 5123: "u2", 5125: "u4", 5126: "f4"}
WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}

# An upright panel, a metre tall.
CORNERS = numpy.array([[-0.25, 0, 0], [0.25, 0, 0], [0.25, 1, 0], [-0.25, 1, 0]], "f4")
UVS = numpy.array([[0, 1], [1, 1], [1, 0], [0, 0]], "f4")
TRIANGLES = numpy.array([0, 1, 2, 0, 2, 3], "u2")


def flat(*colour):
    return numpy.full((16, 16, 4), (*colour, 255)[:4], "u1")


def banner():
    """Red above blue, so that a picture that is upside down or has swapped channels shows."""
    return numpy.vstack([flat(200, 30, 0)[:8], flat(0, 30, 200)[:8]])


def png(pixels):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(
            ">I", zlib.crc32(kind + data))

    height, width, _ = pixels.shape
    return (b"\x89PNG\r\n\x1a\n"
            + chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0))
            + chunk(b"IDAT", zlib.compress(b"".join(b"\0" + row.tobytes() for row in pixels)))
            + chunk(b"IEND", b""))


def ffmpeg(data, *words):
    return subprocess.run(["ffmpeg", "-v", "error", "-f", "image2pipe", "-i", "-", *words, "-"],
                          input=data, capture_output=True, check=True).stdout


def encoded(pixels, codec, *words):
    return ffmpeg(png(pixels), "-c:v", codec, *words, "-f", "image2pipe")


def decoded(data):
    return numpy.frombuffer(ffmpeg(data, "-pix_fmt", "rgba", "-f", "rawvideo"),
                            "u1").reshape(16, 16, 4)


def meshopt(function, *arguments):
    """Calls one of meshoptimizer's encoders, and returns what it wrote."""
    library = ctypes.CDLL(ctypes.util.find_library("meshoptimizer"))
    room = ctypes.create_string_buffer(1 << 16)
    size = getattr(library, function)(
        room, ctypes.c_size_t(len(room)),
        *(value if isinstance(value, bytes) else ctypes.c_size_t(value) for value in arguments))
    return room.raw[:size]


class Gltf:
    """A document with one mesh, which is the panel unless its primitive is replaced."""

    def __init__(self, **material):
        self.buffer = b""
        self.json = {"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}],
                     "nodes": [{"name": "panel", "mesh": 0}],
                     "materials": [{"name": "Cloth", **material}]}
        self.primitive = {"material": 0, "indices": self.accessor(TRIANGLES), "attributes": {
            "POSITION": self.accessor(CORNERS), "TEXCOORD_0": self.accessor(UVS)}}
        self.json["meshes"] = [{"primitives": [self.primitive]}]
        self.material = self.json["materials"][0]

    def add(self, key, item):
        self.json.setdefault(key, []).append(item)
        return len(self.json[key]) - 1

    def store(self, data):
        place = {"buffer": 0, "byteOffset": len(self.buffer), "byteLength": len(data)}
        self.buffer += data + bytes(-len(data) % 4)
        return place

    def view(self, data, **more):
        return self.add("bufferViews", {**self.store(data), **more})

    def accessor(self, values, view=None, **more):
        width = values.size // len(values)
        return self.add("accessors", {
            "bufferView": self.view(values.tobytes()) if view is None else view,
            "componentType": next(key for key, kind in COMPONENTS.items() if values.dtype == kind),
            "type": next(key for key, count in WIDTHS.items() if count == width),
            "count": len(values), **more})

    def texture(self, data, extension=None, **more):
        source = {"source": self.add("images", {"bufferView": self.view(data)})}
        if extension:
            self.require(extension)
            source = {"extensions": {extension: source}}
        return {"index": self.add("textures", {**source, **more})}

    def require(self, extension):
        self.add("extensionsUsed", extension)
        self.add("extensionsRequired", extension)

    def bytes(self):
        buffers = [{"byteLength": len(self.buffer)}, *self.json.get("buffers", [])]
        text = json.dumps({**self.json, "buffers": buffers}).encode()
        text += b" " * (-len(text) % 4)
        return (b"glTF" + struct.pack("<III", 2, 28 + len(text) + len(self.buffer), len(text))
                + b"JSON" + text + struct.pack("<I", len(self.buffer)) + b"BIN\0" + self.buffer)


class Baked:
    """A .glb that Throng wrote."""

    def __init__(self, path):
        data = path.read_bytes()
        (length,) = struct.unpack_from("<I", data, 12)
        self.json = json.loads(data[20:20 + length])
        self.buffer = data[28 + length:]
        self.material = self.json["materials"][0]
        self.surface = self.material["pbrMetallicRoughness"]
        self.primitive = self.json["meshes"][0]["primitives"][0]

    def view(self, index):
        view = self.json["bufferViews"][index]
        return self.buffer[view["byteOffset"]:view["byteOffset"] + view["byteLength"]]

    def values(self, index):
        accessor = self.json["accessors"][index]
        width = WIDTHS[accessor["type"]]
        return numpy.frombuffer(self.view(accessor["bufferView"]),
                                COMPONENTS[accessor["componentType"]], accessor["count"] * width,
                                accessor["byteOffset"]).reshape(-1, width)

    def corners(self, attribute):
        """An attribute at each corner of each triangle."""
        return self.values(self.primitive["attributes"][attribute])[
            self.values(self.primitive["indices"])[:, 0]]

    def file(self, reference):
        image = self.json["images"][self.json["textures"][reference["index"]]["source"]]
        return self.view(image["bufferView"])

    def pixels(self, reference):
        return decoded(self.file(reference))


class AssetCase(Case):
    def write_cast(self, *models, each=1):
        """Agents who stand in a row for two frames."""
        self.write_scene({
            "throng": 1, "duration": 1,
            "characters": [{"name": f"c{i}", "model": str(model)}
                           for i, model in enumerate(models)],
            "groups": [{"name": f"g{i}", "character": f"c{i}",
                        "agents": [{"at": [i, row]} for row in range(each)]}
                       for i in range(len(models))]})

    def bake(self, output="out.glb", *options, status=0):
        """Sets `said` to the warnings and errors, but for those about the lack of a humanoid."""
        done = self.throng("bake", "scene.throng", "--frames", "0-1", "-o", output, *options,
                           status=status)
        self.said = "\n".join(line for line in done.stderr.splitlines() if "humanoid" not in line)
        return Baked(self.folder / output) if status == 0 and output.endswith(".glb") else None

    def bake_model(self, gltf, name="model.glb", **options):
        (self.folder / name).write_bytes(gltf if isinstance(gltf, bytes) else gltf.bytes())
        self.write_cast(name)
        return self.bake(**options)

    def assert_near(self, seen, expected, within=1e-4):
        numpy.testing.assert_allclose(numpy.asarray(seen, float), expected, atol=within, rtol=0)
