"""Which tops touch or overlap in plan, in about linear time."""

from typing import NamedTuple

import numpy as np

from ....geom.arrays.keys import pair_codes
from ....geom.arrays.ragged import maxima, owners, ranges
from ....geom.building.checked_part import ONE_LEVEL
from ....geom.building.gaps import GAP
from ....geom.planar.boxes import box_pairs
from .tops import Tops


class Touches(NamedTuple):
    """Each pair of tops twice, once either way round."""

    ones: np.ndarray
    others: np.ndarray
    overlaps: np.ndarray  # whether they share an area, and not only a border

    def only(self, kept: np.ndarray) -> "Touches":
        return Touches(*(column[kept] for column in self))


def find_touches(tops: Tops, gap: float = 0.0) -> Touches:
    """Tops count across the narrow gaps that the engine closes, and across `gap` more."""
    margins, (lefts, rights) = GAP * tops.widths + tops.tolerances + gap / 2, tops.boxes
    lows, highs = lefts - margins[:, None], rights + margins[:, None]
    a, b = (tops.present[ends] for ends in box_pairs(lows[tops.present], highs[tops.present]))
    if not len(a):
        return Touches(a, b, np.zeros(0, bool))
    a, b = np.concatenate([a, b]), np.concatenate([b, a])
    # Only the sides within the box round a top's neighbours can meet them.
    around = [maxima(a, column[b], len(tops)) for column in (*-lows.T, *highs.T)]
    ones, others, is_close, overlaps = _meeting_sides(tops, margins, np.transpose(around))
    is_within = ((lefts[a] >= lows[b]) & (rights[a] <= highs[b])).all(axis=1)
    a, b = a[is_within], b[is_within]
    is_inside = _contains(tops, b, tops.tails[tops.starts[a]])
    close = pair_codes(ones[is_close], others[is_close], len(tops))
    is_inside &= ~np.isin(pair_codes(a, b, len(tops)), close)  # a corner on a border says nothing
    a, b = np.concatenate([ones, a[is_inside]]), np.concatenate([others, b[is_inside]])
    overlaps = np.tile(np.concatenate([overlaps, is_inside[is_inside]]), 2)
    codes = pair_codes(np.concatenate([a, b]), np.concatenate([b, a]), len(tops))
    codes, pairs = np.unique(codes, return_inverse=True)
    ones, others = np.divmod(codes, len(tops))
    return Touches(ones, others, np.bincount(pairs, overlaps, len(codes)) > 0)


def are_level(tops: Tops, touches: Touches, bases: np.ndarray) -> np.ndarray:
    """For each touch, whether its two tops count as one level."""
    (a, b, _), steps = touches, np.fmax(ONE_LEVEL * (tops.levels - bases), tops.reaches)
    return np.abs(tops.levels[b] - tops.levels[a]) <= np.minimum(steps[a], steps[b])


def _meeting_sides(tops: Tops, margins: np.ndarray, around: np.ndarray) -> list[np.ndarray]:
    """For each two sides within their margins: their tops, and two flags.

    The flags say whether they meet, and whether the first leads into the second's top.
    """
    ends = np.array([[tops.tails.real, tops.tails.imag], [tops.heads.real, tops.heads.imag]])
    margins, reaches = margins[tops.owners], tops.reaches[tops.owners]
    lows, highs = (ends.min(axis=0) - margins).T, (ends.max(axis=0) + margins).T
    near = np.flatnonzero((np.hstack([-highs, lows]) <= around[tops.owners]).all(axis=1))
    s, t = (near[sides] for sides in box_pairs(lows[near], highs[near]))
    differ = tops.owners[s] != tops.owners[t]
    s, t = np.concatenate([s[differ], t[differ]]), np.concatenate([t[differ], s[differ]])

    # Side t runs from 0 to `length` along the real axis, and side s from p to q.
    steps, reach = tops.heads[t] - tops.tails[t], np.minimum(reaches[s], reaches[t])
    length = np.abs(steps)
    p, q = ((end[s] - tops.tails[t]) * steps.conj() / length for end in (tops.tails, tops.heads))
    nearest = p + np.nan_to_num(p.imag / (p.imag - q.imag)).clip(0, 1) * (q - p)
    gaps = [np.abs(point - point.real.clip(0, length)) for point in (p, q, nearest)]
    least = np.min(gaps, axis=0)
    enters = (gaps[2] <= reach) & (np.maximum(p.imag, q.imag) > reach)
    enters &= (nearest.real > reach) & (nearest.real < length - reach)
    is_along = np.maximum(np.abs(p.imag), np.abs(q.imag)) <= reach
    is_along &= np.minimum(q.real, length) - np.maximum(p.real, 0) > reach
    columns = tops.owners[s], tops.owners[t], least <= reach, enters | is_along
    return [column[least <= margins[s] + margins[t]] for column in columns]


def _contains(tops: Tops, indices: np.ndarray, points: np.ndarray) -> np.ndarray:
    sizes = np.diff(tops.starts)[indices]
    rows, sides = owners(sizes), ranges(tops.starts[indices], sizes)
    angles = np.angle(
        (tops.heads[sides] - points[rows]) * (tops.tails[sides] - points[rows]).conj()
    )
    return np.bincount(rows, angles, len(indices)) > np.pi
