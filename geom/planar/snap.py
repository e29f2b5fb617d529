"""Split and snap segments until they meet only at their ends."""

from __future__ import annotations

import math
from collections import defaultdict
from itertools import pairwise

import numpy as np

from ..arrays.dtypes import Floats, Indices
from ..errors import EngineError
from .predicates import Point
from .proximity import close_pairs

Link = tuple[int, int]  # two points, the lower index first
Passes = list[tuple[int, int]]  # the segments along a link, each with 1 if it heads the same way

ROUNDS = 32
FEW = 1500  # up to this many links, comparing all their boxes is quickest


def node(
    points: list[Point], segments: list[tuple[int, int]], radius: float
) -> tuple[dict[Link, Passes], list[int]]:
    """The links, and for each point the one that stands for it. Crossings extend `points`.

    Of points within `radius` of each other the earliest stays.
    """
    first: dict[tuple[int, int], int] = {}
    cells = np.rint(np.array(points) * (8 / radius)).astype(np.int64).tolist()
    stand_in = [first.setdefault((x, y), index) for index, (x, y) in enumerate(cells)]
    links: dict[Link, Passes] = {}
    for index, (tail, head) in enumerate(segments):
        _add(links, stand_in[tail], stand_in[head], [(index, 1)])
    settled = 0  # so many of the first links are known to be clear of each other
    for _ in range(ROUNDS):
        merged, dividers = _contacts(points, list(links), settled, radius)
        settled = 0 if merged else len(links) - len(dividers)
        if merged:
            stand_in = [merged.get(point, point) for point in stand_in]
            for link in [link for link in links if link[0] in merged or link[1] in merged]:
                tail, head = (merged.get(end, end) for end in link)
                _add(links, tail, head, links.pop(link))
        elif not dividers:
            return links, stand_in
        else:
            for (tail, head), passes in [(link, links.pop(link)) for link in dividers]:
                start = points[tail]
                between = sorted(dividers[tail, head], key=lambda p: math.dist(start, points[p]))
                for a, b in pairwise([tail, *between, head]):
                    _add(links, a, b, passes)
    raise EngineError("the layers of the roof could not be overlaid")


def _add(links: dict[Link, Passes], tail: int, head: int, passes: Passes) -> None:
    if tail < head:
        links.setdefault((tail, head), []).extend(passes)
    elif head < tail:
        links.setdefault((head, tail), []).extend((segment, -way) for segment, way in passes)


def _contacts(
    points: list[Point], links: list[Link], settled: int, radius: float
) -> tuple[dict[int, int], dict[Link, set[int]]]:
    """The points to merge or, if there are none, the points that divide each link."""
    places, ends = np.array(points), np.array(links, np.intp)
    first, second = _candidates(places[ends], settled, radius)
    # Each pair gives four trials of a point against a link, one a row.
    link = np.array([first, first, second, second])
    tails, heads = ends.T
    point = np.array([tails[second], heads[second], tails[first], heads[first]])
    z = places[:, 0] + 1j * places[:, 1]
    step = z[heads] - z[tails]
    length = np.abs(step)
    local = (z[point] - z[tails][link]) * np.exp(-1j * np.angle(step))[link]
    along, off, span = local.real, local.imag, length[link]
    is_near = off**2 + (along - along.clip(0, span)) ** 2 <= radius**2
    touches = is_near & (point != tails[link]) & (point != heads[link])
    merged: dict[int, int] = {}
    kept = set()
    dividers: defaultdict[Link, set[int]] = defaultdict(set)
    for index, p in zip(link[touches].tolist(), point[touches].tolist()):
        end = min(links[index], key=lambda end: math.dist(points[end], points[p]))
        gap = max(math.dist(points[e], points[p]) for e in links[index])
        # Every split must shorten the link, or the rounds might never end.
        if math.dist(points[end], points[p]) > radius and gap < length[index]:
            dividers[links[index]].add(p)
        elif min(end, p) not in merged and max(end, p) not in kept:
            merged[max(end, p)] = min(end, p)
            kept.add(min(end, p))
    if merged:
        return merged, {}
    pairs = np.flatnonzero(~is_near.any(axis=0) & (off[0] * off[1] < 0) & (off[2] * off[3] < 0))
    share = off[2, pairs] / (off[2, pairs] - off[3, pairs])
    spots = z[tails[first[pairs]]] + share * step[first[pairs]]
    for i, j, spot in zip(first[pairs].tolist(), second[pairs].tolist(), spots.tolist()):
        if _spans(points, links[j], spot):
            dividers[links[i]].add(len(points))
            dividers[links[j]].add(len(points))
            points.append((spot.real, spot.imag))
    return {}, dividers


def _spans(points: list[Point], link: Link, spot: complex) -> bool:
    """Links on one line have sides that are all rounding, wherever they lie on it."""
    tail, head = (complex(*points[end]) for end in link)
    return 0 < ((spot - tail) / (head - tail)).real < 1


def _candidates(segments: Floats, settled: int, radius: float) -> tuple[Indices, Indices]:
    """The pairs that may touch, of which the second is the later and is not settled."""
    if len(segments) > FEW:
        found = sorted({(min(pair), max(pair)) for pair in close_pairs(segments.tolist(), radius)})
        first, second = np.array(found, np.intp).T
    else:
        (left, low), (right, high) = np.sort(segments, axis=1).transpose(1, 2, 0).copy()
        right, high, new = right + radius, high + radius, slice(settled, None)
        meets = (left[:, None] <= right[new]) & (right[:, None] >= left[new])
        meets &= (low[:, None] <= high[new]) & (high[:, None] >= low[new])
        first, second = np.divmod(np.flatnonzero(meets), meets.shape[1])
        second += settled
    is_kept = (first < second) & (second >= settled)
    return first[is_kept], second[is_kept]
