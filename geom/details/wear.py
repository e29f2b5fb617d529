"""Seeded numbers for each tile or cap, which stay as they are while other slopes change."""

import numpy as np

from ..arrays.dtypes import Floats
from ..arrays.keys import hashes


def chances(seed: int, places: Floats) -> list[Floats]:
    """Three from -1 to 1 for each row of `places`, which count to a tenth."""
    # The shift keeps round numbers off the steps, and adding 0 turns -0 into 0.
    steps = np.rint(10 * places + 0.137) + 0.0
    mixed = hashes(*steps.T, np.full(len(places), seed))
    return [(mixed >> np.uint64(shift)).astype(np.uint16) / 2**15 - 1 for shift in (16, 32, 48)]
