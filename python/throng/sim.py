"""A crowd that is stepped a frame at a time, and directed meanwhile."""
import ctypes
import itertools
import threading
from dataclasses import dataclass, field
from typing import Any, Iterable, Literal, NamedTuple, Optional, Union

import numpy as np
from numpy.typing import NDArray

from . import _library as c
from .scene import Scene

Point = Iterable[float]  # x and y, and perhaps the height of the floor that is meant
EventKind = Literal["entered", "arrived", "left", "stuck", "cue"]

_EVENT_KINDS: tuple[EventKind, ...] = ("entered", "arrived", "left", "stuck", "cue")
_ADULT_RADIUS = 0.2  # metres
_USUAL_ROUTE_POINTS = 64


@dataclass(frozen=True)
class Agent:
    """One agent of one sim, never taken for a later one. It indexes the sim's arrays."""
    id: int
    generation: int
    _owner: object = field(repr=False)

    def __index__(self) -> int:
        return self.id


class Event(NamedTuple):
    kind: EventKind
    agent: Optional[Agent]  # None for a cue
    cue: Optional[str]


class State(NamedTuple):
    """By id, with NaN for those who are absent."""
    positions: NDArray[np.float64]
    velocities: NDArray[np.float32]
    headings: NDArray[np.float32]


class AgentInfo(NamedTuple):
    position: Optional[tuple[float, float, float]]  # None until it has entered
    heading: float
    action: Optional[str]
    group: Optional[str]
    character: Optional[str]  # None without poses
    mesh: int
    size: float


class Joint(NamedTuple):
    """As in glTF: y is up, and the rotation is x, y, z, w."""
    name: str
    parent: int
    translation: tuple[float, ...]
    rotation: tuple[float, ...]


class Sim:
    """The scene at time 0, with `room` for so many added agents at once. Its duration sets no end.
    See throng.h for what each call does."""

    def __init__(self, scene: Scene, room: int = 0, *, poses: bool = False,
                 device: Optional[str] = None) -> None:
        if not isinstance(scene, Scene):
            raise c.Error(f"{scene!r} is no Scene")
        definition = c.lib.thr_default_sim_def()
        definition.room, definition.poses = c.whole(room, "room"), poses
        definition.device = c.text(device, "device")
        self._lock = threading.RLock()
        self._token = object()
        self._handle = c.Owned(c.call(c.lib.thr_sim_create, scene.copy()._handle, definition),
                               c.lib.thr_sim_free)
        self.id_limit: int = c.lib.thr_sim_id_limit(self._handle)
        for index in itertools.count():
            message = c.decode(c.lib.thr_sim_warning(self._handle, index))
            if message is None:
                break
            c.warn(message)

    def close(self) -> None:
        """Frees the device's memory now."""
        with self._lock:
            self._handle.close()

    def __enter__(self) -> "Sim":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _ask(self, function: Any, *arguments: Any) -> Any:
        with self._lock:
            if not self._handle:
                raise c.Error("the sim is closed")
            return function(self._handle, *arguments)

    def _call(self, function: Any, *arguments: Any) -> Any:
        return c.call(self._ask, function, *arguments)

    def _agent(self, handle: c.Handle) -> Agent:
        return Agent(handle.id, handle.generation, self._token)

    def _handle_of(self, agent: Agent) -> c.Handle:
        if not isinstance(agent, Agent):
            raise c.Error(f"{agent!r} is no Agent; get one from add_agent(), agent() or an event")
        if agent._owner is not self._token:
            raise c.Error(f"{agent!r} is of another sim", "stale")
        return c.Handle(agent.id, agent.generation)

    @property
    def time(self) -> float:
        """Seconds."""
        return float(self._ask(c.lib.thr_sim_seconds))

    def step(self) -> list[Event]:
        """Moves on by one frame, and returns what happened in it."""
        count = ctypes.c_int()
        with self._lock:
            self._call(c.lib.thr_sim_step)
            events = self._ask(c.lib.thr_sim_events, count)
            return [Event(_EVENT_KINDS[event.kind], None if event.cue else self._agent(event.agent),
                          c.decode(event.cue)) for event in events[:count.value]]

    def agent(self, id: int) -> Agent:
        """Whoever has that id now. The scene's own come first, in the order of their groups."""
        handle = self._ask(c.lib.thr_sim_handle, c.whole(id, "id"))
        if handle.generation == 0:
            raise c.Error(f"there is no agent {id}; it may have left", "stale")
        return self._agent(handle)

    def add_agent(self, at: Point, *, heading: float = 0, speed: Optional[float] = None,
                  radius: Optional[float] = None, group: Optional[str] = None,
                  script: Optional[str] = None, character: Optional[str] = None) -> Agent:
        """`group`, `script` (a cue's steps) and `character` are names in the scene."""
        agent = c.lib.thr_default_agent_def()
        agent.at, agent.heading = c.position(at, "at"), c.real(heading, "heading")
        for name, number in ("speed", speed), ("radius", radius):
            if number == 0:
                raise c.Error(f"{name}: 0 will not do; leave it out for the usual one")
            setattr(agent, name, 0 if number is None else c.real(number, name))
        for name, value in ("group", group), ("script", script), ("character", character):
            setattr(agent, name, c.text(value, name))
        return self._agent(self._call(c.lib.thr_sim_spawn, agent))

    def remove(self, agent: Agent) -> None:
        self._call(c.lib.thr_sim_despawn, self._handle_of(agent))

    def send(self, agent: Agent, goal: Union[Point, str], *, leave: bool = False) -> None:
        """To a point, or to an area or a building by name. It stands there, unless it leaves."""
        definition = c.lib.thr_default_goal_def()
        definition.leaves = leave
        if isinstance(goal, str):
            definition.place = c.text(goal, "goal")
        else:
            definition.at = c.position(goal, "goal")
        self._call(c.lib.thr_sim_send, self._handle_of(agent), definition)

    def halt(self, agent: Agent) -> None:
        self._call(c.lib.thr_sim_send, self._handle_of(agent), None)

    def describe(self, agent: Agent) -> AgentInfo:
        info = c.AgentInfo()
        with self._lock:
            self._call(c.lib.thr_sim_describe, self._handle_of(agent), info)
            state = info.state
            return AgentInfo((state.x, state.y, state.z) if info.is_present else None,
                             state.heading, c.decode(state.action), c.decode(info.group),
                             c.decode(info.character), info.mesh, info.size)

    def fire(self, cue: str) -> None:
        self._call(c.lib.thr_sim_fire_cue, c.text(cue, "cue"))

    def set_gate(self, gate: str, open: bool) -> None:
        self._call(c.lib.thr_sim_set_gate, c.text(gate, "gate"), open)

    def set_player(self, at: Point, *, radius: float = 0.3, player: int = 0) -> None:
        """Where it will be after the next step. The crowd keeps clear of it."""
        self._call(c.lib.thr_sim_set_player, c.whole(player, "player"), c.position(at, "at"),
                   c.real(radius, "radius"))

    def remove_player(self, player: int = 0) -> None:
        self._call(c.lib.thr_sim_remove_player, c.whole(player, "player"))

    @property
    def positions(self) -> NDArray[np.float64]:
        """A new array, in which [id] is x, y, z, and NaN for one who is absent."""
        positions = np.empty((self.id_limit, 3))
        self._call(c.lib.thr_sim_read, self.id_limit, positions.ctypes.data, None, None)
        return positions

    def state(self) -> State:
        state = State(np.empty((self.id_limit, 3)), np.empty((self.id_limit, 3), np.float32),
                      np.empty(self.id_limit, np.float32))
        self._call(c.lib.thr_sim_read, self.id_limit, state.positions.ctypes.data,
                   state.velocities.ctypes.data, state.headings.ctypes.data)
        return state

    def skinning(self) -> NDArray[np.float32]:
        """[id, joint] @ (x, y, z, 1) places a vertex of the character's mesh, with y up."""
        joints = self._ask(c.lib.thr_sim_joint_limit)
        matrices = np.empty((self.id_limit, joints, 4, 4), np.float32)
        self._call(c.lib.thr_sim_read_skinning, self.id_limit, matrices.ctypes.data)
        return matrices.swapaxes(2, 3)

    def pose(self, agent: Agent) -> list[Joint]:
        """Its root, and then each joint in its parent's space. Empty until it has entered."""
        with self._lock:
            if self.describe(agent).character is None:
                raise c.Error("the sim was made without poses; ask for them then")
            joints = (c.JointPose * (1 + self._ask(c.lib.thr_sim_joint_limit)))()
            count = self._ask(c.lib.thr_sim_pose, agent.id, joints, len(joints))
            return [Joint(joint.name.decode(errors="replace"), joint.parent,
                          tuple(joint.translation), tuple(joint.rotation))
                    for joint in joints[:count]]

    def nearest_walkable(self, point: Point,
                         radius: float = _ADULT_RADIUS) -> tuple[float, float, float]:
        found = c.position(point, "point")
        self._call(c.lib.thr_sim_nearest_walkable, found, c.real(radius, "radius"))
        return found.x, found.y, found.z

    def route(self, start: Point, goal: Point,
              radius: float = _ADULT_RADIUS) -> NDArray[np.float64]:
        """[n] is x, y, z of its ends, its corners and the ends of its escalators."""
        query = c.position(start, "start"), c.position(goal, "goal"), c.real(radius, "radius")
        count = _USUAL_ROUTE_POINTS
        while True:
            points = np.empty((count, 3))
            count = self._call(c.lib.thr_sim_route, *query, points.ctypes.data, len(points))
            if count <= len(points):
                return points[:count]
