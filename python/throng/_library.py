"""throng.h in ctypes, which releases the interpreter's lock during every call."""
import ctypes
import operator
import os
import sys
import warnings
from ctypes import (POINTER, Structure, c_bool, c_char, c_char_p, c_double, c_float, c_int,
                    c_int32, c_uint32, c_uint64, c_void_p)
from pathlib import Path
from types import FrameType
from typing import Any, Iterable, Optional, Union

FileName = Union[str, "os.PathLike[str]"]

# In the order of ThrProblemKind.
_KINDS = (None, "input", "file", "device", "limit", "cancelled", "stale", "unreachable")


class Error(Exception):
    """Any failure. Its `kind` is "input", "file", "device", "limit", "cancelled", "stale" or
    "unreachable"."""

    def __init__(self, message: str, kind: str = "input") -> None:
        super().__init__(message)
        self.kind = kind


class SceneWarning(UserWarning):
    """The result is not quite what the scene asks for."""


class Problem(Structure):
    _fields_ = [("message", c_char * 512)]


class Position(Structure):
    _fields_ = [("x", c_double), ("y", c_double), ("z", c_double)]


class Handle(Structure):
    _fields_ = [("id", c_int32), ("generation", c_uint32)]


_RESERVED = ("reserved", c_uint64 * 8)
Progress = ctypes.CFUNCTYPE(c_bool, c_char_p, c_double, c_void_p)
Warn = ctypes.CFUNCTYPE(None, c_char_p, c_void_p)


class SimDef(Structure):
    _fields_ = [("device", c_char_p), ("room", c_int), ("poses", c_bool), _RESERVED]


class AgentDef(Structure):
    _fields_ = [("at", Position), ("heading", c_float), ("speed", c_float), ("radius", c_float),
                ("group", c_char_p), ("script", c_char_p), ("character", c_char_p), _RESERVED]


class GoalDef(Structure):
    _fields_ = [("at", Position), ("place", c_char_p), ("leaves", c_bool), _RESERVED]


class AgentState(Structure):
    _fields_ = [("x", c_double), ("y", c_double), ("z", c_double), ("heading", c_float),
                ("action", c_char_p)]


class AgentInfo(Structure):
    _fields_ = [("is_present", c_bool), ("state", AgentState), ("group", c_char_p),
                ("character", c_char_p), ("mesh", c_int), ("size", c_float), ("joint_count", c_int)]


class JointPose(Structure):
    _fields_ = [("name", c_char_p), ("parent", c_int), ("translation", c_float * 3),
                ("rotation", c_float * 4)]


class SimEvent(Structure):
    _fields_ = [("kind", c_int), ("agent", Handle), ("cue", c_char_p)]


class JobDef(Structure):
    _fields_ = [("device", c_char_p), ("progress", Progress), ("warning", Warn),
                ("data", c_void_p), _RESERVED]


class BakeDef(Structure):
    _fields_ = [("first_frame", c_int), ("last_frame", c_int), ("agents", c_char_p),
                ("groups", POINTER(c_char_p)), ("near_camera", c_char_p), ("within", c_float),
                ("shard", c_int), ("shard_count", c_int), ("start_frame", c_int),
                ("key_error", c_float), ("triangles", c_int), ("with_set", c_bool),
                ("split", c_bool), ("fbx_metres", c_bool), ("instanced", c_bool), _RESERVED]


class RenderDef(Structure):
    _fields_ = [("first_frame", c_int), ("last_frame", c_int), ("width", c_int), ("height", c_int),
                ("camera", c_char_p), ("cut", c_float), _RESERVED]


_PROBLEM = POINTER(Problem)
# Each function's result, and then its arguments.
_FUNCTIONS: dict[str, tuple[Any, ...]] = {
    "version": (c_char_p,),
    "problem_kind": (c_int, _PROBLEM),
    "default_sim_def": (SimDef,),
    "default_agent_def": (AgentDef,),
    "default_goal_def": (GoalDef,),
    "default_job_def": (JobDef,),
    "default_bake_def": (BakeDef,),
    "default_render_def": (RenderDef,),
    "setup_load": (c_void_p, c_char_p, _PROBLEM),
    "setup_parse": (c_void_p, c_char_p, c_char_p, _PROBLEM),
    "setup_copy": (c_void_p, c_void_p),
    "setup_free": (None, c_void_p),
    "setup_save": (c_bool, c_void_p, c_char_p, _PROBLEM),
    "setup_get": (c_char_p, c_void_p, c_char_p, _PROBLEM),
    "setup_put": (c_bool, c_void_p, c_char_p, c_char_p, _PROBLEM),
    "setup_simulate": (c_void_p, c_void_p, POINTER(JobDef), _PROBLEM),
    "setup_load_tracks": (c_void_p, c_void_p, c_char_p, POINTER(JobDef), _PROBLEM),
    "setup_bake": (c_bool, c_void_p, c_void_p, c_char_p, POINTER(BakeDef), POINTER(JobDef),
                   _PROBLEM),
    "setup_render": (c_bool, c_void_p, c_void_p, c_char_p, POINTER(RenderDef), POINTER(JobDef),
                     _PROBLEM),
    "track_set_free": (None, c_void_p),
    "track_set_save": (c_bool, c_void_p, c_char_p, _PROBLEM),
    "track_set_frame_count": (c_int, c_void_p),
    "track_set_agent_count": (c_int, c_void_p),
    "track_set_fps": (c_double, c_void_p),
    "track_set_group": (c_char_p, c_void_p, c_int),
    "track_set_read": (c_bool, c_void_p, c_int, c_int, c_void_p, c_void_p, _PROBLEM),
    "sim_create": (c_void_p, c_void_p, POINTER(SimDef), _PROBLEM),
    "sim_free": (None, c_void_p),
    "sim_warning": (c_char_p, c_void_p, c_int),
    "sim_step": (c_bool, c_void_p, _PROBLEM),
    "sim_events": (POINTER(SimEvent), c_void_p, POINTER(c_int)),
    "sim_seconds": (c_double, c_void_p),
    "sim_id_limit": (c_int, c_void_p),
    "sim_handle": (Handle, c_void_p, c_int),
    "sim_spawn": (Handle, c_void_p, POINTER(AgentDef), _PROBLEM),
    "sim_despawn": (c_bool, c_void_p, Handle, _PROBLEM),
    "sim_send": (c_bool, c_void_p, Handle, POINTER(GoalDef), _PROBLEM),
    "sim_describe": (c_bool, c_void_p, Handle, POINTER(AgentInfo), _PROBLEM),
    "sim_fire_cue": (c_bool, c_void_p, c_char_p, _PROBLEM),
    "sim_set_gate": (c_bool, c_void_p, c_char_p, c_bool, _PROBLEM),
    "sim_read": (c_bool, c_void_p, c_int, c_void_p, c_void_p, c_void_p, _PROBLEM),
    "sim_pose": (c_int, c_void_p, c_int, POINTER(JointPose), c_int),
    "sim_joint_limit": (c_int, c_void_p),
    "sim_read_skinning": (c_bool, c_void_p, c_int, c_void_p, _PROBLEM),
    "sim_nearest_walkable": (c_bool, c_void_p, POINTER(Position), c_float, _PROBLEM),
    "sim_route": (c_int, c_void_p, Position, Position, c_float, c_void_p, c_int, _PROBLEM),
    "sim_set_player": (c_bool, c_void_p, c_int, Position, c_float, _PROBLEM),
    "sim_remove_player": (c_bool, c_void_p, c_int, _PROBLEM),
}


def _load() -> ctypes.CDLL:
    carried = Path(__file__).with_name("lib") / "libthrong.so"
    path = os.environ.get("THRONG_LIBRARY") or (carried if carried.exists() else "libthrong.so.1")
    try:
        library = ctypes.CDLL(str(path))
        for name, (result, *arguments) in _FUNCTIONS.items():
            function = getattr(library, f"thr_{name}")
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError) as cause:
        raise ImportError(f"Throng's library cannot be loaded ({cause}); install the packages that "
                          "docs/python.md names") from cause
    return library


lib = _load()


def call(function: Any, *arguments: Any) -> Any:
    """Calls a function whose last argument is a problem, and raises that."""
    problem = Problem()
    result = function(*arguments, problem)
    kind = _KINDS[lib.thr_problem_kind(problem)]
    if kind:
        raise Error(problem.message.decode(), kind)
    return result


def version() -> str:
    return str(lib.thr_version().decode())


def warn(message: str) -> None:
    """The warning points at the line that called into this package."""
    level = 1
    frame: Optional[FrameType] = sys._getframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, SceneWarning, stacklevel=level)


def decode(value: Optional[bytes]) -> Optional[str]:
    return None if value is None else value.decode(errors="replace")


# ctypes would cut a text at a zero and wrap a large integer round, both in silence.

def text(value: Optional[str], name: str) -> Optional[bytes]:
    if value is None:
        return None
    if not isinstance(value, str) or "\0" in value:
        raise Error(f"{name}: {value!r} will not do; give a text")
    return value.encode(errors="replace")


def file_name(value: FileName) -> bytes:
    if not isinstance(value, (str, bytes, os.PathLike)) or b"\0" in os.fsencode(value):
        raise Error(f"{value!r} is no name of a file")
    return os.fsencode(value)


def whole(value: Any, name: str) -> int:
    try:
        if abs(operator.index(value)) < 2 ** 31:
            return operator.index(value)
    except TypeError:
        pass
    raise Error(f"{name}: {value!r} will not do; give a whole number of ordinary size")


def real(value: Any, name: str) -> float:
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        raise Error(f"{name}: {value!r} will not do; give a number") from None


def items(value: Any, name: str, *counts: int) -> list[Any]:
    """The members of a tuple or the like, which must be one of `counts` in number, if given."""
    try:
        members = None if isinstance(value, (str, bytes)) else list(value)
    except TypeError:
        members = None
    if members is None or (counts and len(members) not in counts):
        amount = " or ".join(map(str, counts)) or "some"
        raise Error(f"{name}: {value!r} will not do; give a sequence of {amount} values")
    return members


def position(value: Iterable[float], name: str) -> Position:
    numbers = [real(number, name) for number in items(value, name, 2, 3)]
    return Position(*[*numbers, float("nan")][:3])


class Owned:
    """A pointer from the library, which is freed with the last reference to it. A call that is
    given one keeps it alive."""

    def __init__(self, pointer: int, free: Any) -> None:
        self._as_parameter_ = c_void_p(pointer)
        self._free = free

    def close(self) -> None:
        pointer, self._as_parameter_ = self._as_parameter_, c_void_p()
        self._free(pointer)

    __del__ = close

    def __bool__(self) -> bool:
        return bool(self._as_parameter_)

    def __reduce__(self) -> Any:
        raise Error("it cannot be pickled or copied; save it to a file")
