"""A scene, and the whole jobs that are done on it."""
import ctypes
import json
import os
import tempfile
import threading
from pathlib import Path
from typing import Any, Iterable, Literal, Mapping, Optional, Union

import numpy as np

from . import _jobs, _library as c
from ._jobs import Progress
from .picture import Picture
from .tracks import Tracks

# One frame, or the first and the last.
Frames = Union[int, tuple[int, int], None]


def _plain(value: object) -> object:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"{value!r} has no form in JSON")


def _to_json(value: object, name: str) -> Optional[bytes]:
    try:
        return c.text(json.dumps(value, default=_plain, allow_nan=False, ensure_ascii=False), name)
    except (TypeError, ValueError, RecursionError) as cause:
        raise c.Error(f"{name}: {cause}") from None


def _set_frames(definition: Union[c.BakeDef, c.RenderDef], frames: Frames) -> None:
    if frames is None:
        return
    ends = [frames] * 2 if isinstance(frames, (int, np.integer)) else c.items(frames, "frames", 2)
    definition.first_frame, definition.last_frame = (c.whole(end, "frames") for end in ends)
    if min(ends) < 0:
        raise c.Error(f"frames: {frames!r} will not do; they count from 0")


def _handle_of(tracks: Optional[Tracks]) -> Optional[c.Owned]:
    if tracks is not None and not isinstance(tracks, Tracks):
        raise c.Error(f"tracks: {tracks!r} will not do; give those of simulate() or load_tracks()")
    return None if tracks is None else tracks._handle


class Scene:
    """The document of a .throng file. Its keys are the paths that `--set` takes. One that the
    format lacks is refused at once, and values are checked when the scene is used."""

    def __init__(self, document: Optional[Mapping[str, Any]] = None, *,
                 folder: c.FileName = ".") -> None:
        """The files that it names are found from `folder`."""
        if document is not None and not isinstance(document, Mapping):
            raise c.Error(f"{document!r} is no dictionary; open a file with Scene.load()")
        path = os.path.join(os.path.abspath(c.file_name(folder)), b"scene")
        self._take(c.call(c.lib.thr_setup_parse, _to_json(document or {}, "scene"), path))

    def _take(self, pointer: int) -> "Scene":
        self._handle = c.Owned(pointer, c.lib.thr_setup_free)
        self._lock = threading.Lock()
        return self

    @classmethod
    def load(cls, path: c.FileName) -> "Scene":
        pointer = c.call(c.lib.thr_setup_load, os.path.abspath(c.file_name(path)))
        return cls.__new__(cls)._take(pointer)

    def copy(self) -> "Scene":
        with self._lock:
            return type(self).__new__(type(self))._take(c.lib.thr_setup_copy(self._handle))

    __copy__ = copy

    def __deepcopy__(self, _: object) -> "Scene":
        return self.copy()

    def save(self, path: c.FileName) -> None:
        with self._lock:
            c.call(c.lib.thr_setup_save, self._handle, c.file_name(path))

    def __getitem__(self, key: str) -> Any:
        """A copy of the value, or of its default, or else None. "" is the whole document."""
        with self._lock:
            return json.loads(c.call(c.lib.thr_setup_get, self._handle, c.text(key, "key")))

    def __setitem__(self, key: str, value: object) -> None:
        """None restores the default."""
        with self._lock:
            c.call(c.lib.thr_setup_put, self._handle, c.text(key, "key"), _to_json(value, key))

    def add(self, key: str, item: object) -> None:
        """Appends to a list, such as "groups"."""
        self[key] = [*c.items(self[key] or [], key), item]

    def _run(self, function: Any, arguments: tuple[Any, ...], device: Optional[str],
             progress: Progress) -> Any:
        setup = self.copy()._handle  # other threads may go on changing this one

        def work(job: c.JobDef) -> Any:
            result = c.call(function, setup, *arguments, job)
            return result is True or Tracks(c.Owned(result, c.lib.thr_track_set_free))

        return _jobs.run(work, device, progress)

    def simulate(self, *, device: Optional[str] = None, progress: Progress = None) -> Tracks:
        tracks: Tracks = self._run(c.lib.thr_setup_simulate, (), device, progress)
        return tracks

    def load_tracks(self, path: c.FileName) -> Tracks:
        """From any file that `--tracks` takes."""
        tracks: Tracks = self._run(c.lib.thr_setup_load_tracks, (c.file_name(path),), None, False)
        return tracks

    def bake(self, path: c.FileName, *, tracks: Optional[Tracks] = None, frames: Frames = None,
             agents: Union[str, Iterable[int], None] = None,
             groups: Union[str, Iterable[str], None] = None, near: Optional[str] = None,
             within: Optional[float] = None, shard: tuple[int, int] = (0, 1), start_frame: int = 0,
             key_error: Optional[float] = None, triangles: int = 0, with_set: bool = False,
             split: bool = False, fbx_unit: Literal["cm", "m"] = "cm", instanced: bool = False,
             device: Optional[str] = None, progress: Progress = None) -> None:
        """As `throng bake`, whose options these are. Without `tracks` it simulates first."""
        bake = c.lib.thr_default_bake_def()
        _set_frames(bake, frames)
        if agents is not None and not isinstance(agents, str):
            agents = ",".join(str(c.whole(agent, "agents")) for agent in c.items(agents, "agents"))
        bake.agents = c.text(agents, "agents")
        if groups is not None:
            names = [groups] if isinstance(groups, str) else c.items(groups, "groups")
            texts = [c.text(name, "groups") for name in names]
            bake.groups = (ctypes.c_char_p * (len(texts) + 1))(*texts)
        bake.near_camera = c.text(near, "near")
        if within is not None:
            if near is None:
                raise c.Error("within: goes with near")
            bake.within = c.real(within, "within")
        if key_error is not None:
            bake.key_error = c.real(key_error, "key_error")
        if fbx_unit not in ("cm", "m"):
            raise c.Error(f'fbx_unit: {fbx_unit!r} will not do; give "cm" or "m"')
        bake.shard, bake.shard_count = (c.whole(n, "shard") for n in c.items(shard, "shard", 2))
        bake.start_frame = c.whole(start_frame, "start_frame")
        bake.triangles = c.whole(triangles, "triangles")
        bake.with_set, bake.split, bake.instanced = with_set, split, instanced
        bake.fbx_metres = fbx_unit == "m"
        self._run(c.lib.thr_setup_bake, (_handle_of(tracks), c.file_name(path), bake), device,
                  progress)

    def render(self, path: c.FileName, *, tracks: Optional[Tracks] = None, frames: Frames = None,
               camera: Optional[str] = None, size: tuple[int, int] = (1920, 1080),
               cut: Optional[float] = None, device: Optional[str] = None,
               progress: Progress = None) -> None:
        """As `throng render`: a still, numbered pictures or a movie."""
        render = c.lib.thr_default_render_def()
        _set_frames(render, frames)
        render.width, render.height = (c.whole(side, "size") for side in c.items(size, "size", 2))
        render.camera = c.text(camera, "camera")
        if cut is not None:
            render.cut = c.real(cut, "cut")
        self._run(c.lib.thr_setup_render, (_handle_of(tracks), c.file_name(path), render), device,
                  progress)

    def picture(self, frame: Optional[int] = None, *, tracks: Optional[Tracks] = None,
                camera: Optional[str] = None, size: tuple[int, int] = (960, 540),
                cut: Optional[float] = None, device: Optional[str] = None,
                progress: Progress = None) -> Picture:
        """One frame, or else the busiest."""
        with tempfile.TemporaryDirectory(prefix="throng-") as folder:
            path = Path(folder, "frame.png")
            self.render(path, tracks=tracks, frames=frame, camera=camera, size=size, cut=cut,
                        device=device, progress=progress)
            return Picture(path.read_bytes())
