"""Trails on the plan as SVG, so that a notebook shows tracks without any plotting library."""
from html import escape

import numpy as np
from numpy.typing import NDArray

# Pixels.
_SIDE = 480
_MARGIN = 12
_LINE = 18
_KEY = 170


def _draw_trail(points: NDArray[np.float64]) -> str:
    """It ends in a dot, which also shows one who stands."""
    points = points[~np.isnan(points[:, 0])]
    if len(points) == 0:
        return ""
    line = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return (f'<polyline points="{line}" fill="none" opacity="0.6"/>'
            f'<circle cx="{points[-1, 0]:.1f}" cy="{points[-1, 1]:.1f}" r="1.5"/>')


def draw_svg(trails: dict[str, NDArray[np.float64]], caption: str) -> str:
    seen = np.vstack([np.empty((0, 2)), *(trail.reshape(-1, 2) for trail in trails.values())])
    seen = seen[~np.isnan(seen[:, 0])]
    low, high = (seen.min(0), seen.max(0)) if len(seen) else (np.zeros(2), np.zeros(2))
    scale = _SIDE / max(*(high - low), 1)
    width, height = (high - low) * scale + 2 * _MARGIN
    parts = []
    for number, (name, group) in enumerate(trails.items()):
        colour = f"hsl({(210 + 137 * number) % 360},65%,42%)"
        pixels = (group - [low[0], high[1]]) * [scale, -scale] + _MARGIN
        parts += [f'<g stroke="{colour}" fill="{colour}">',
                  *(_draw_trail(pixels[:, agent]) for agent in range(group.shape[1])),
                  f'<text x="{width:.0f}" y="{_LINE * (number + 1)}" stroke="none">{escape(name)}'
                  "</text></g>"]
    bottom = max(height, _LINE * len(trails)) + _LINE
    extent = f"x {low[0]:.1f} to {high[0]:.1f} m, y {low[1]:.1f} to {high[1]:.1f} m"
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{_SIDE + _KEY}" '
            f'height="{bottom + _MARGIN:.0f}" font-family="sans-serif" font-size="13">'
            f'<rect width="100%" height="100%" fill="white"/>{"".join(parts)}'
            f'<text x="{_MARGIN}" y="{bottom:.0f}">{caption}; {extent}</text></svg>')
