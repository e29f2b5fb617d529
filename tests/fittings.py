"""Drop fittings on roofs at random, and judge what comes out."""

import numpy as np
import shapely
import solids

from roofwright.geom import Chimney, Dormer, Part, Skylight, join_roofs
from roofwright.geom.choices import STYLES
from roofwright.geom.fittings.fitting import DORMER_STYLES, WINDOWS

TRIMS = [
    {"overhang": 0.4, "thickness": 0.15},
    {"overhang": 0.5, "thickness": 0.25, "attached": True},
    {"thickness": 0.2},
]


def dropped(rng, rings, count):
    """Half of them are on a grid, so that they tie with hips, walls and each other."""
    plan = shapely.Polygon(rings[0], rings[1:]).buffer(0.2)
    left, low, right, high = plan.bounds
    while count:
        x, y = rng.uniform(left, right), rng.uniform(low, high)
        location = (round(2 * x) / 2, round(2 * y) / 2) if rng.random() < 0.5 else (x, y)
        if shapely.contains_xy(plan, *location):
            count -= 1
            yield _fitting(rng, location)


def _fitting(rng, location):
    shared = {"count": rng.choice([1, 1, 1, 2, 3]), "width": rng.choice([0.5, 1, 1.5, 2])}
    if (share := rng.random()) < 0.25:
        return Chimney(location, height=rng.choice([0, 0.5]), **shared)
    if share < 0.4:
        return Skylight(location, **shared)
    return Dormer(
        location,
        style=rng.choice(list(DORMER_STYLES)),
        height=rng.choice([0.5, 1, rng.uniform(0.3, 1.5)]),
        pitch=rng.choice([None, None, 20, 45]),
        overhang=rng.choice([0, 0.15, 0.25]),
        window=rng.choice(list(WINDOWS)),
        **shared,
    )


def trial(rng, rings):
    """A roof in some style with some fittings, and the arguments that gave it."""
    style = rng.choice(["HIP", "GABLE", "MANSARD", rng.choice(list(STYLES))])
    arguments = {"style": style, **rng.choice(TRIMS), "fittings": list(dropped(rng, rings, 6))}
    return join_roofs([Part(rings, 3)], floors=True, **arguments)[0], arguments


def faults(roof):
    """Going up, one must enter and leave the solid in turn. It looks closely at each fitting."""
    if found := solids.shell_faults(roof):
        return found
    for face in roof.faces:
        corners = roof.vertices[list(face)]
        flat = np.delete(corners, abs(solids.normal(corners)).argmax(), axis=1)
        if not shapely.Polygon(flat).is_valid:
            return ["a face crosses itself"]
    rng, plan = np.random.default_rng(0), roof.vertices[:, :2]
    points = plan[rng.integers(len(plan), size=600)] + rng.normal(0, 0.05, (600, 2))
    for hits in solids.piercings(roof, points):
        if [n[2] > 0 for _, n in hits] != [False, True] * (len(hits) // 2):
            return ["it cuts itself"]
    return []
