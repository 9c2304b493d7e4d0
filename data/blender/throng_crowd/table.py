"""Reads the table of a .crowd file. It needs NumPy, but not Blender."""
import json
import struct
import zlib
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator, NamedTuple

import numpy
from numpy.typing import NDArray

Numbers = NDArray[Any]

HEAD = struct.Struct("<8sQQ")
ABSENT = -1
# The columns of the roster and of a frame, by version. Those that a file lacks are read as zeros.
COLUMNS = {1: (7, 6), 2: (8, 9)}


class CrowdError(Exception):
    """A file that cannot be used. The message names it and says what to do."""


@contextmanager
def naming_faults(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CrowdError(f"{path}: cannot be read ({error.strerror})") from error
    except (ValueError, KeyError, IndexError, TypeError, ArithmeticError, MemoryError,
            struct.error, zlib.error) as error:
        raise CrowdError(f"{path}: is damaged; bake it again") from error


class Roster(NamedTuple):
    """What stays the same for each agent."""
    id: Numbers
    group: Numbers
    index_in_group: Numbers
    character: Numbers
    mesh: Numbers
    palette: Numbers
    size: Numbers
    outfit: Numbers


class Frame(NamedTuple):
    """Where each agent is and what it plays, in metres, radians and seconds."""
    place: Numbers
    heading: Numbers
    clip: Numbers
    time: Numbers


def unpack(packed: bytes) -> Numbers:
    planes = numpy.frombuffer(zlib.decompress(packed), numpy.uint8).reshape(4, -1)
    folded = numpy.stack(list(planes), axis=1).view("<u4").ravel()
    numbers: Numbers = (folded >> 1).view(numpy.int32) ^ -(folded & 1).view(numpy.int32)
    return numbers


class Table:
    """Keeps no file open, and of the frames only the tile that was last asked for."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._tile_number = -1
        self._tile: Numbers = numpy.empty(0)
        with naming_faults(path):
            self.contents = self._read_contents()
            columns = self._read_tile(0)[:, :, 0]
        roster = Roster(*columns)
        self.roster = roster._replace(size=roster.size / 10000)

    def _read_contents(self) -> dict[str, Any]:
        with self.path.open("rb") as file:
            magic, offset, size = HEAD.unpack(file.read(HEAD.size))
            if magic != b"THRCROWD":
                raise CrowdError(f"{self.path}: is not a .crowd file; make one with throng bake")
            if offset + size > self.path.stat().st_size:
                raise ValueError("cut short")
            file.seek(offset)
            contents: dict[str, Any] = json.loads(file.read(size))
        if contents["throng_crowd"] not in COLUMNS:
            raise CrowdError(f"{self.path}: is from a newer Throng; install its add-on")
        return contents

    def _read_tile(self, number: int) -> Numbers:
        """By column, agent and frame, for the agents of all blocks."""
        columns = COLUMNS[self.contents["throng_crowd"]][number > 0]
        wanted = COLUMNS[max(COLUMNS)][number > 0]
        parts = []
        with self.path.open("rb") as file:
            for block in self.contents["blocks"]:
                file.seek(block["offsets"] + 8 * number)
                start, end = struct.unpack("<QQ", file.read(16))
                file.seek(start)
                parts.append(unpack(file.read(end - start)).reshape(columns, block["agents"], -1))
        if not parts:
            return numpy.zeros((wanted, 0, self.contents["tile_frames"]), numpy.int32)
        tile = numpy.concatenate(parts, axis=1)
        return numpy.pad(tile, ((0, wanted - columns), (0, 0), (0, 0)))

    def _columns(self, number: int, which: slice) -> Numbers:
        with naming_faults(self.path):
            first, last = self.contents["first_frame"], self.contents["last_frame"]
            tile, within = divmod(min(max(number, first), last) - first,
                                  self.contents["tile_frames"])
            if tile != self._tile_number:
                self._tile = self._read_tile(1 + tile)
                self._tile_number = tile
        columns: Numbers = self._tile[which, :, :within + 1].sum(axis=2, dtype=numpy.int32)
        return columns

    def frame(self, number: int) -> Frame:
        """Before and after the bake, the crowd holds its first and last frame."""
        x, y, z, heading, clip, time = self._columns(number, slice(6))
        return Frame(numpy.stack([x, y, z], axis=1) / 1000, numpy.radians(heading / 100), clip,
                     time / 1000)

    def gaze(self, number: int) -> Numbers:
        """For each agent, the yaw and pitch of its gaze in radians, and its weight."""
        yaw, pitch, weight = self._columns(number, slice(6, 9))
        return numpy.stack([numpy.radians(yaw), numpy.radians(pitch), weight / 10], axis=1)
