"""Read many footprints into arrays. Any that `footprint/` might refuse is declined."""

import math
from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ...arrays.dtypes import Flags, Floats, Indices
from ...arrays.ragged import firsts, owners
from ...options import Options
from ...tolerances import FASTEST, SAME_WEIGHT, SLOWEST, STEEPEST, TOLERANCE, ULPS


class OneRing(NamedTuple):
    """A footprint of one ring."""

    ring: Floats
    values: list[float]  # one an edge
    is_pitch: bool  # or else they are weights
    tolerance: float


def read_one_ring(rings: Any, pitch: Any, weights: Any, tolerance: Any) -> OneRing | None:
    """None unless the arguments, which are those of `build_roof`, have the usual shape."""
    given = weights if weights is not None else Options.pitch if pitch is None else pitch
    try:
        if len(rings) != 1:
            return None
        ring = np.asarray(rings[0], dtype=np.float64)
        values = given if type(given) is float else np.asarray(given, dtype=np.float64).tolist()
        tolerance = 0.0 if tolerance is None else float(tolerance)
    except (TypeError, ValueError, OverflowError, LookupError):
        return None
    if ring.ndim != 2 or len(ring) < 3 or ring.shape[1] not in (2, 3):
        return None
    if isinstance(values, float):
        values = [values] * len(ring)
    elif len(values) == len(ring) - 1 and ring[0].tolist() == ring[-1].tolist():
        values.append(values[-1])
    if len(values) != len(ring) or not isinstance(values[0], float):
        return None
    return OneRing(ring if ring.shape[1] == 2 else ring[:, :2], values, weights is None, tolerance)


class FootprintBatch:
    """Footprints end to end, each moved into the unit square as `read_outline` moves it."""

    def __init__(self, batch: Sequence[OneRing]) -> None:
        rings, values, is_pitch, tolerance = zip(*batch)
        given = np.fromiter(map(len, rings), np.intp)
        corners, first = np.concatenate(rings), firsts(given)
        self.is_declined: Flags = np.zeros(len(given), bool)
        self._measure(corners, first, np.array(tolerance))
        flat = np.fromiter(chain.from_iterable(values), np.float64, len(corners))
        weights = self._weights(flat, np.repeat(is_pitch, given), owners(given))
        last = first + given - 1
        self.is_closed: Flags = (corners[first] == corners[last]).all(axis=1) & (given > 3)
        self.sizes: Indices = given - self.is_closed
        self.corners: Floats = np.delete(corners, last[self.is_closed], axis=0)
        self.weights: Floats = np.delete(weights, last[self.is_closed])
        self.owner, self.first = owners(self.sizes), firsts(self.sizes)
        unit = self.unit[self.owner]
        self.x, self.y = ((self.corners[:, i] - self.origin[self.owner, i]) / unit for i in (0, 1))
        self.z_scale: Floats = np.minimum(1.0, np.maximum.reduceat(self.weights, self.first))
        self.is_declined |= self.z_scale == 0

    def decline(self, owner: Indices, where: Flags) -> None:
        self.is_declined[owner[where]] = True

    def _measure(self, corners: Floats, first: Indices, tolerance: Floats) -> None:
        low, high = np.minimum.reduceat(corners, first), np.maximum.reduceat(corners, first)
        extent = (high - low).max(axis=1)
        noise = np.maximum(ULPS * np.spacing(np.maximum(-low, high).max(axis=1)), tolerance)
        self.origin: Floats = low
        self.unit: Floats = np.ldexp(1.0, np.frexp(extent)[1])
        self.tolerance: Floats = np.maximum(TOLERANCE * extent, noise) / self.unit
        is_sane = (extent > 1e-99) & (extent < 1e99) & (tolerance >= 0) & (tolerance < extent)
        self.is_declined |= ~is_sane

    def _weights(self, values: Floats, is_pitch: Flags, owner: Indices) -> Floats:
        is_valid = (values >= 0) & (~is_pitch | (values <= 90))
        pitches, which = np.unique(values[is_pitch & is_valid], return_inverse=True)
        # numpy's tangent may differ from Python's in the last digit.
        speeds = [math.tan(math.radians(90 - pitch)) for pitch in pitches.tolist()]
        values[is_pitch & is_valid] = np.array(speeds)[which]
        weights = np.where(values < STEEPEST, 0.0, values)
        self.decline(owner, ~is_valid | (weights > FASTEST) | ((weights > 0) & (weights < SLOWEST)))
        if len(pitches) > 1 or not is_pitch.all():
            rising = weights[np.lexsort((weights, owner))]
            low, high = rising[:-1], rising[1:]
            is_alike = (low < high) & (high < low * (1 + 2 * SAME_WEIGHT))
            self.decline(owner[1:], is_alike & (owner[:-1] == owner[1:]))
        return weights
