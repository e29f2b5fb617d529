"""Divide a polygon into triangles, or many into parts that can be drawn as fans of triangles."""

import math
from collections.abc import Sequence

import numpy as np

from ..arrays.dtypes import Complexes, Flags, Floats, Indices
from ..arrays.ragged import first_largest, firsts, neighbours, owners, ranges
from ..tolerances import TOLERANCE
from .predicates import Point, turn

Triangle = tuple[int, int, int]


def triangles(polygon: Sequence[Point]) -> list[Triangle]:
    """Counter-clockwise triangles that tile a simple counter-clockwise polygon, as its indices.

    Every corner is used, also one in a straight edge, and no triangle is flat. The best-shaped ear
    is always cut off first.
    """
    count = len(polygon)
    before = {i: (i - 1) % count for i in range(count)}
    after = {i: (i + 1) % count for i in range(count)}

    def shape(corner: int) -> float:
        return _shape(polygon[before[corner]], polygon[corner], polygon[after[corner]])

    # Only a corner that is not convex can be the first to reach into an ear.
    blockers = {corner for corner in after if shape(corner) <= TOLERANCE}

    def rating(corner: int) -> float:
        """Positive for an ear."""
        ear = a, b, c = polygon[before[corner]], polygon[corner], polygon[after[corner]]
        if (rated := shape(corner)) <= 0:
            return rated - 1
        for point in (polygon[other] for other in blockers):
            if turn(a, b, point) >= 0 and turn(b, c, point) >= 0 and point not in ear:
                # A corner just behind the cut would be left with a flat triangle.
                rated = min(rated, _shape(a, c, point))
        return rated

    ratings = {corner: rating(corner) for corner in after}
    found = []
    while len(ratings) > 2:
        corner = max(ratings, key=ratings.__getitem__)
        if ratings[corner] <= TOLERANCE:  # a corner that blocked an ear may have become convex
            ratings = {corner: rating(corner) for corner in ratings}
            corner = max(ratings, key=ratings.__getitem__)
        left, right = before[corner], after[corner]
        found.append((left, corner, right))
        after[left], before[right] = right, left
        del ratings[corner]
        blockers -= {corner, *(end for end in (left, right) if shape(end) > TOLERANCE)}
        ratings[left], ratings[right] = rating(left), rating(right)
    return found


def _shape(a: Point, b: Point, c: Point) -> float:
    """The triangle's height as a share of its longest side; negative if it is clockwise."""
    longest = max(math.dist(a, b), math.dist(b, c), math.dist(c, a))
    return turn(a, b, c) / longest**2 if longest else 0.0


def fans(points: Floats, sizes: Indices, margin: float) -> tuple[Indices, Indices, Indices]:
    """Parts that tile simple polygons, each starting at a corner that sees all of that part.

    The polygons' corners are laid end to end, and may run either way. Returns the parts' corners
    as indices of `points`, their sizes, and the polygon of each, in the polygons' order. Each
    triangle of a fan is thicker than `margin`, unless it is a part by itself, so that rounding the
    corners does not turn it over.

    In lock step, a polygon that is no such fan is turned to start at its sharpest reflex corner, or
    else its straightest. If it is still none, it is cut in two from there, and the same is done to
    the halves.
    """
    places = points[:, 0] + 1j * points[:, 1]
    corners, polygons = np.arange(len(points)), np.arange(len(sizes))
    done, is_turned = [(corners[:0], sizes[:0], polygons[:0])], False
    while len(sizes):
        spokes = places[corners] - np.repeat(places[corners[firsts(sizes)]], sizes)
        is_folded, is_clockwise = _folds(spokes, sizes, margin)
        is_open = np.repeat(is_folded, sizes)
        done.append((corners[~is_open], sizes[~is_folded], polygons[~is_folded]))
        corners, spokes = corners[is_open], spokes[is_open]
        sizes, polygons = sizes[is_folded], polygons[is_folded]
        spokes.imag[np.repeat(is_clockwise[is_folded], sizes)] *= -1
        if is_turned:  # from the first corner to the cut's end, and from there on to the first
            ends = _cut_ends(spokes, sizes)
            starts, counts = np.c_[0 * ends, ends].ravel(), np.c_[ends, sizes - ends].ravel() + 1
            sources = np.repeat(np.arange(len(sizes)), 2)
        else:
            starts, counts, sources = _sharpest(spokes, sizes), sizes, np.arange(len(sizes))
        each = np.repeat(sources, counts)
        corners = corners[firsts(sizes)[each] + ranges(starts, counts) % sizes[each]]
        sizes, polygons, is_turned = counts, polygons[sources], not is_turned
    corners, sizes, polygons = (np.concatenate(column) for column in zip(*done))
    order = polygons.argsort(kind="stable")
    return corners[ranges(firsts(sizes)[order], sizes[order])], sizes[order], polygons[order]


def fan_triangles(sizes: Indices) -> Indices:
    """A row of three corners for each triangle of fans whose corners are laid end to end."""
    starts = firsts(sizes)
    seconds = ranges(starts + 1, sizes - 2)
    return np.stack([starts.repeat(sizes - 2), seconds, seconds + 1], axis=1)


def _folds(spokes: Complexes, sizes: Indices, margin: float) -> tuple[Flags, Flags]:
    """Whether each fan has a triangle that is thin or turned over, and whether it is clockwise.

    A spoke leads from a polygon's first corner to one of its corners.
    """
    starts, lengths = firsts(sizes), abs(spokes.real) + abs(spokes.imag)  # or a little less
    areas = (spokes.conj() * np.roll(spokes, -1)).imag  # the next polygon's first spoke is 0 too
    totals = np.add.reduceat(areas, starts)
    is_thin = areas * np.sign(totals).repeat(sizes) <= margin * (lengths + np.roll(lengths, -1))
    is_thin[starts] = is_thin[starts - 1] = False  # the first and the last side span no triangle
    return np.logical_or.reduceat(is_thin, starts) & (sizes > 3), totals < 0


def _sharpest(spokes: Complexes, sizes: Indices) -> Indices:
    """The place in each polygon of the corner that turns most to the right."""
    before, after = neighbours(sizes)
    sides = spokes[after] - spokes
    return _least(np.angle(sides * sides[before].conj()), sizes)


def _cut_ends(spokes: Complexes, sizes: Indices) -> Indices:
    """The place in each polygon of a corner that its first, reflex corner sees.

    The first corner's bisector leaves the polygon through some side. Of the corners that are not
    beyond that side, nothing can hide the one at the least angle to the bisector.
    """
    first, polygon, (_, after) = firsts(sizes), owners(sizes), neighbours(sizes)
    second, last = first + 1, first + sizes - 1
    opening = np.angle(spokes[last] * spokes[second].conj()) % math.tau
    # Turned so that the bisector is the x axis.
    tails = spokes * np.exp(-1j * (np.angle(spokes[second]) + opening / 2))[polygon]
    sides = tails[after] - tails
    areas = (tails.conj() * sides).imag
    leaves = (tails.imag <= 0) & (tails.imag[after] > 0) & (areas > 0)
    distances = np.divide(areas, sides.imag, out=np.full(len(areas), np.inf), where=leaves)
    exits = (first + _least(distances, sizes))[polygon]
    is_beyond = (tails.conj() * sides[exits]).imag > (1 + TOLERANCE) * areas[exits]
    # Of corners in line with the first, the nearest wins.
    reach = abs(tails) / np.maximum.reduceat(abs(tails), first)[polygon]
    ratings = abs(np.angle(tails)) + TOLERANCE * reach + math.tau * is_beyond
    ratings[first] = ratings[second] = ratings[last] = np.inf
    return _least(ratings, sizes)


def _least(values: Floats, sizes: Indices) -> Indices:
    """The place in each polygon of its least value."""
    return np.asarray(first_largest(owners(sizes), -values, len(sizes)) - firsts(sizes))
