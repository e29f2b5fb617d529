"""Turn a compass point to the wall that it names."""

import numpy as np

from ...geom.planar.predicates import area

ALIKE = 3.0  # degrees: walls that face within this of each other count together
MINOR = 0.15  # of the length that faces the commonest way: less is a cut corner or a bay
NEAR = 45.5  # degrees: a wall that is turned further belongs to another point


def facing_wall(outline: np.ndarray, direction: float) -> float:
    """The way that the nearest wall faces. Both are degrees counter-clockwise from east.

    Of two that are as near, the longer is meant. With none on that side, the one opposite is.
    """
    x, y = (np.roll(outline, -1, axis=0) - outline).T * (1 if area(outline.tolist()) > 0 else -1)
    lengths, turns = np.hypot(x, y), (np.degrees(np.arctan2(-x, y)) - direction + 180) % 360 - 180
    order = turns.argsort()
    lengths, turns = lengths[order], turns[order]
    before = np.append(0, lengths.cumsum())
    alike = before[turns.searchsorted(turns + ALIKE)] - before[turns.searchsorted(turns - ALIKE)]
    for offsets in (turns, turns % 360 - 180):
        fit = (alike >= MINOR * alike.max()) & (np.abs(offsets) <= NEAR)
        if fit.any():
            fit &= np.abs(offsets) <= np.abs(offsets[fit]).min() + ALIKE
            return direction + float(offsets[fit][lengths[fit].argmax()])
    return direction
