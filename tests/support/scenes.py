"""Scenes that several tests of whole programs run."""


def box(x0, y0, x1, y1):
    return [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]


def crossing(count, duration, size):
    """Two crowds that meet round a block, one of them still entering."""
    return {
        "throng": 1, "duration": duration,
        "ground": {"outline": box(-size, -size, size, size)},
        "buildings": [{"outline": box(-1, -1, 1, 1)}],
        "areas": [{"name": "west", "outline": box(-size, -size, -1, size)},
                  {"name": "east", "outline": box(1, -size, size, size)}],
        "groups": [{"name": "a", "count": count, "from": "west", "to": "east"},
                   {"name": "b", "count": count, "from": "east", "to": "west",
                    "rate": 2 * count / duration}],
    }


def square(x, y, half):
    return box(x - half, y - half, x + half, y + half)


def fair(count, duration, half):
    """Everything that directs a crowd, at once."""
    return {
        "throng": 1, "duration": duration, "simulation": {"planner": "continuum"},
        "ground": {"outline": square(0, 0, half)},
        "buildings": [{"outline": square(1, 1, 0.3), "tags": ["dining"]}],
        "areas": [{"name": "all", "outline": square(0, 0, half), "keep": "right"},
                  {"name": "show", "outline": square(-1, -1, 0.2), "cost": 2}],
        "paths": [{"name": "a", "points": [[-2, 0], [2, 0]], "width": 0.6,
                   "marks": [{"from": 0, "to": 1, "action": "crawl"}]},
                  {"name": "b", "points": [[0, -2], [0, 2]], "width": 0.6}],
        "events": [{"area": "show", "chance": 0.5, "end": duration / 2},
                   {"area": "show", "kind": "flee", "reach": 1.5}],
        "groups": [{"name": "a", "count": 1, "path": "a"}, {"name": "b", "count": 1, "path": "b"},
                   {"name": "idle", "count": count, "from": "all", "wander": True,
                    "companions": 0.6},
                   {"name": "busy", "count": 2, "from": "all", "to": [2, -2],
                    "interests": {"dining": 1}}],
    }
