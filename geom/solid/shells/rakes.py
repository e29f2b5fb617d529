"""Run the slopes on past a gable: as its rake, or into the higher part that it abuts.

The roof within the walls stays as it is. Seen from above, with the gable wall from a to b:

        ·──────·───────·     each span of the verge is drawn out in its own plane,
        │      │       │     and the arcs between the spans run straight on
        ·──a───·────b──·  ←  the verge, which is longer than the wall by the eaves,
        │      │       │     or where the gable stands on a lower slope
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from ...planar.offsets import Line
from ...planar.predicates import Point, left_normal
from ...tolerances import STRAIGHT
from ..terrain import Patch, Slant, Terrain

WIDEST_FLARE = 3.2  # along the gable for each unit outward; an end that would flare more is square
FASTEST_ARC = 50  # the same for an arc, which can only run as far as the next

Pushes = Mapping[tuple[Point, Point], tuple[float, Point]]  # by span: how far, against which normal


class Span(NamedTuple):
    """A side of a patch along a gable, with the patch's corners before and after it."""

    slant: Slant
    before: Point
    start: Point
    end: Point
    after: Point


class Verge(NamedTuple):
    """The top of a gable, in the direction of its wall."""

    wall: Line
    spans: list[Span]


def verges(terrain: Terrain, walls: Sequence[Line], reach: float) -> list[Verge]:
    """Walls in one line share a verge if no gap parts them."""
    if not walls:
        return []
    # A cut through a corner leaves a side too short to have a direction, which is passed over.
    rings = [
        [point for point, last in zip(ring, ring[-1:] + ring) if math.dist(point, last) > reach / 2]
        for _, ring in terrain.patches
    ]
    places = [(n, i) for n, ring in enumerate(rings) if ring[2:] for i in range(len(ring))]
    corners = [rings[n][i - 2] + rings[n][i - 1] for n, i in places]
    ends = np.fromiter(chain.from_iterable(corners), np.float64).view(complex).reshape(-1, 2)

    def span(row: int) -> Span:
        patch, i = places[row]
        ring = rings[patch]
        return Span(terrain.patches[patch][0], ring[i - 3], ring[i - 2], ring[i - 1], ring[i])

    found, taken = [], set[int]()
    for wall in walls:
        step = complex(*wall.end) - complex(*wall.start)
        local = (ends - complex(*wall.start)) * (abs(step) / step)
        is_near = abs(local.imag) < reach
        rows = (is_near[:, 0] & is_near[:, 1]).nonzero()[0]
        sides = {row: span(row) for row in rows.tolist()}
        along = sorted(zip(*local.real[rows].T.tolist(), sides))
        backward = [(b, a, sides[row].slant) for a, b, row in along if b < a]
        runs: list[list[tuple[float, float, int]]] = []
        for a, b, row in along:
            if b > a and row not in taken and not _is_arc(sides[row], (a + b) / 2, backward, reach):
                runs += [] if runs and a < runs[-1][-1][1] + reach else [[]]
                runs[-1].append((a, b, row))
        for run in runs:
            if run[0][0] < abs(step) - reach and run[-1][1] > reach:
                taken.update(row for _, _, row in run)
                found.append(Verge(wall, [sides[row] for _, _, row in run]))
    return found


def run_on(
    tops: Sequence[Verge], lengths: Mapping[int, float], reach: float
) -> Iterator[tuple[Line, Terrain]]:
    """For each wall whose edge has a length, the slopes that far beyond it."""
    tops = _joined(tops, lengths)
    pushes = {
        (span.start, span.end): (lengths.get(wall.edge, 0.0), left_normal(wall.start, wall.end))
        for wall, spans in tops
        for span in spans
    }
    for verge in tops:
        if length := lengths.get(verge.wall.edge):
            yield verge.wall, Terrain(list(_drawn_out(verge, length, pushes, reach)))


def _joined(tops: Sequence[Verge], lengths: Mapping[int, float]) -> list[Verge]:
    """Those of a barely bent gable as one, so that arcs which meet across the bend are seen to."""
    starts = {verge.spans[0].start: verge for verge in tops}
    for first in tops:
        if (second := starts.get(first.spans[-1].end, first)) is not first:
            length, other = (lengths.get(own.wall.edge, 0.0) for own in (first, second))
            bend = math.dist(*(left_normal(*own.wall[:2]) for own in (first, second)))
            if length == other and bend < STRAIGHT:
                rest = [own for own in tops if own is not first and own is not second]
                whole = Verge(first.wall, first.spans + second.spans)
                return _joined([whole, *rest], lengths)
    return list(tops)


def _is_arc(
    side: Span, middle: float, backward: list[tuple[float, float, Slant]], reach: float
) -> bool:
    """Whether another slope meets it at its own height, as a ridge in line with a gable does."""
    if not backward:
        return False
    point = (side.start[0] + side.end[0]) / 2, (side.start[1] + side.end[1]) / 2
    return any(
        a <= middle <= b and _meet(side.slant, other, point, reach) for a, b, other in backward
    )


def _meet(first: Slant, second: Slant, point: Point, reach: float) -> bool:
    slack = reach * (1 + max(first.steepness, second.steepness))
    return abs(first.height(point) - second.height(point)) < slack


def _drawn_out(verge: Verge, length: float, pushes: Pushes, reach: float) -> Iterator[Patch]:
    """Move the verge outward. A span ends where the arcs on either side of it meet."""
    (nx, ny), spans = left_normal(verge.wall.start, verge.wall.end), verge.spans

    def arc_rate(first: Slant, second: Slant, point: Point) -> float:
        dx, dy = first.dx - second.dx, first.dy - second.dy
        along, inward = dx * ny - dy * nx, dx * nx + dy * ny
        is_arc = abs(along) > reach and _meet(first, second, point, reach)
        return max(-FASTEST_ARC, min(FASTEST_ARC, inward / along)) if is_arc else 0.0

    def end_rate(tail: Point, head: Point, way: int) -> float:
        """An end follows the patch's next side, or is mitred with it if that has a rake too."""
        push, (mx, my) = pushes.get((tail, head)) or (0.0, left_normal(tail, head))
        sine = my * nx - mx * ny
        rate = (push / length - mx * nx - my * ny) / sine if abs(sine) > reach else 0.0
        return rate if rate * way <= WIDEST_FLARE else 0.0

    slants = [span.slant for span in spans]
    places = [spans[0].start, *(span.end for span in spans)]
    rates = [
        end_rate(spans[0].before, spans[0].start, -1),
        *(arc_rate(a.slant, b.slant, a.end) for a, b in pairwise(spans)),
        end_rate(spans[-1].end, spans[-1].after, 1),
    ]
    rings, left = [[b, a] for a, b in pairwise(places)], length
    while slants:
        gaps = [(b[0] - a[0]) * ny - (b[1] - a[1]) * nx for a, b in pairwise(places)]
        closing = [a - b for a, b in pairwise(rates)]
        times = [
            max(gap, 0) / speed if speed > 0 else math.inf for gap, speed in zip(gaps, closing)
        ]
        step = min(left, *times)
        moves = ((step * (rate * ny - nx), -step * (rate * nx + ny)) for rate in rates)
        places = [(x + dx, y + dy) for (x, y), (dx, dy) in zip(places, moves)]
        if step == left:
            yield from (
                (s, [*ring, *ends]) for s, ring, ends in zip(slants, rings, pairwise(places))
            )
            return
        gone, left = times.index(step), left - step
        meeting = places.pop(gone + 1)
        places[gone] = meeting
        yield slants.pop(gone), [*rings.pop(gone), meeting]
        if gone > 0:
            rings[gone - 1].insert(0, meeting)
        if gone < len(slants):
            rings[gone].append(meeting)
        if 0 < gone < len(slants):
            rates[gone : gone + 2] = [arc_rate(slants[gone - 1], slants[gone], meeting)]
        else:
            del rates[gone + (gone == 0)]
