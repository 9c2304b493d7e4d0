"""Every agent's place at every frame."""
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _library as c
from ._plot import draw_svg

# A plot of more than this shows an even choice of the agents and of the frames.
_PLOTTED_AGENTS = 500
_PLOTTED_FRAMES = 120


class Tracks:
    """From Scene.simulate() or Scene.load_tracks(). They are kept compressed, and never change.
    Their arrays have the scene's edits, and NaN wherever an agent is absent."""

    def __init__(self, handle: c.Owned) -> None:
        self._handle = handle
        self.frame_count: int = c.lib.thr_track_set_frame_count(handle)
        self.agent_count: int = c.lib.thr_track_set_agent_count(handle)
        self.fps: float = c.lib.thr_track_set_fps(handle)

    def __repr__(self) -> str:
        return f"<Tracks of {self.agent_count} agents, {self.frame_count} frames at {self.fps:g}>"

    def _read(self, frame: int, positions: Any, headings: Any) -> None:
        addresses = [None if rows is None else rows.ctypes.data for rows in (positions, headings)]
        c.call(c.lib.thr_track_set_read, self._handle, frame, self.agent_count, *addresses)

    def positions_at(self, frame: int) -> NDArray[np.float64]:
        """[id] is x, y, z. For a shot too large to unpack whole."""
        positions = np.empty((self.agent_count, 3))
        self._read(c.whole(frame, "frame"), positions, None)
        return positions

    @cached_property
    def positions(self) -> NDArray[np.float64]:
        """[frame, id] is x, y, z."""
        positions = np.empty((self.frame_count, self.agent_count, 3))
        for frame, row in enumerate(positions):
            self._read(frame, row, None)
        positions.flags.writeable = False
        return positions

    @cached_property
    def headings(self) -> NDArray[np.float32]:
        """[frame, id] is in degrees, anticlockwise from +x."""
        headings = np.empty((self.frame_count, self.agent_count), np.float32)
        for frame, row in enumerate(headings):
            self._read(frame, None, row)
        headings.flags.writeable = False
        return headings

    @cached_property
    def groups(self) -> NDArray[np.str_]:
        """[id] is the name of its group."""
        return np.array([c.decode(c.lib.thr_track_set_group(self._handle, agent))
                         for agent in range(self.agent_count)], np.str_)

    def save(self, path: c.FileName) -> None:
        """Writes .tracks or .csv, as `throng simulate` does."""
        c.call(c.lib.thr_track_set_save, self._handle, c.file_name(path))

    def _trails(self) -> dict[str, NDArray[np.float64]]:
        """For each group, [frame, agent] is x, y."""
        def choose(count: int, most: int) -> NDArray[np.int_]:
            return np.linspace(0, count - 1, min(count, most)).round().astype(np.int_)

        agents = choose(self.agent_count, _PLOTTED_AGENTS)
        places = np.stack([self.positions_at(frame)[agents, :2]
                           for frame in choose(self.frame_count, _PLOTTED_FRAMES)])
        names = self.groups[agents]
        return {str(name): places[:, names == name] for name in dict.fromkeys(names)}

    def _caption(self) -> str:
        part = f"{_PLOTTED_AGENTS} of " if self.agent_count > _PLOTTED_AGENTS else ""
        return f"{part}{self.agent_count} agents over {(self.frame_count - 1) / self.fps:.3g} s"

    def plot(self, axes: Any = None) -> Any:
        """Draws the trails on the plan with Matplotlib, and returns the axes."""
        if axes is None:
            try:
                from matplotlib import pyplot
            except ImportError as cause:
                raise c.Error("plotting needs Matplotlib; install it") from cause
            axes = pyplot.gca()
        for number, (name, trails) in enumerate(self._trails().items()):
            lines = axes.plot(trails[..., 0], trails[..., 1], color=f"C{number}", linewidth=0.7)
            lines[0].set_label(name)
            axes.plot(*trails[-1].T, ".", color=f"C{number}")
        axes.set(aspect="equal", xlabel="x (m)", ylabel="y (m)", title=self._caption())
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
        return axes

    def _repr_svg_(self) -> str:
        return draw_svg(self._trails(), self._caption())
