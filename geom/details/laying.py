"""Lay the tiles. Those that lie whole within their slope become instances; the others are cut."""

from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Flags, Floats, Indices
from ..arrays.keys import hashes, pair_codes
from ..arrays.ragged import firsts, owners, ranges
from ..arrays.vectors import dot
from ..errors import FootprintError
from .courses import Courses
from .cutting import cut
from .fabric import NOISE
from .facets import Facets
from .options import DetailOptions
from .result import DetailMesh, Tiles
from .tile import TileShape
from .trapezoids import Trapezoids

SETBACK = 0.04  # metres from the middle of a valley to the tiles, which shows its lining
LIFT, ROLL = 0.6, 0.5  # of the step between courses: how far wear may raise a tail, and a side
MOST_CUT_FACES = 4_000_000
CHUNK = 200_000  # facets that are cut at a time


class Laid(NamedTuple):
    tiles: Tiles
    cut_tiles: DetailMesh
    cut_count: int


class _Places(NamedTuple):
    """Each tile with each trapezoid that it may reach into."""

    trapezoids: Indices
    courses: Indices
    columns: Indices
    shares: Floats  # of the tile's width that lies within the trapezoid from head to tail


def lay(
    trapezoids: Trapezoids,
    slopes: Indices,
    tile: TileShape,
    courses: Courses,
    options: DetailOptions,
    metres: float,
) -> Laid:
    """On these of the trapezoids."""
    bounds = trapezoids.planes(courses.laps + NOISE, SETBACK)
    places = _places(trapezoids, slopes, bounds[0], tile, courses)
    panels, columns = trapezoids.owners[places.trapezoids], places.columns
    columns = columns - columns.min(initial=0)
    keys = pair_codes(
        firsts(courses.counts)[panels] + places.courses, columns, columns.max(initial=0) + 1
    )
    _, first, numbers = np.unique(keys, return_index=True, return_inverse=True)
    is_whole = np.bincount(numbers, places.shares) > 1 - 1e-6
    panels, rows, columns = panels[first], places.courses[first], places.columns[first]

    faces = trapezoids.fabric.panels
    lifts, rolls, shades = _wear(
        options, faces.offsets[panels], faces.levels[panels], rows, columns
    )
    slack = 0 if tile.kind.is_sheet else tile.kind.step
    lifts, rolls = (
        (1 + lifts) / 2 * LIFT * slack * options.wear,
        rolls * ROLL * slack * options.wear,
    )
    scales = np.c_[courses.widths / tile.kind.width, courses.gauges / tile.kind.gauge][panels]
    scales = np.c_[scales, np.ones(len(scales))]
    axes = _tilted(
        np.stack([faces.levels, faces.uphills, faces.normals], axis=1)[panels],
        lifts / tile.kind.gauge,
        rolls / tile.kind.width,
    )
    locations = faces.points(panels, *courses.middles(panels, rows, columns))
    locations += faces.normals[panels] * ((lifts + abs(rolls)) / 2)[:, None]
    shades *= options.wear

    is_cut = ~is_whole[numbers]
    frames = axes * scales[:, :, None], locations
    pieces = _cut(
        tile.facets, frames, numbers[is_cut], places.trapezoids[is_cut], trapezoids, bounds
    )
    whole = (
        scales[is_whole],
        _angles(axes[is_whole]),
        locations[is_whole] / metres,
        shades[is_whole],
    )
    count = np.count_nonzero(np.bincount(pieces.items))
    return Laid(Tiles(tile.facets.mesh(metres), *whole), pieces.mesh(metres, shades), int(count))


def _places(
    trapezoids: Trapezoids, slopes: Indices, planes: Floats, tile: TileShape, courses: Courses
) -> _Places:
    faces, own, (low, high) = trapezoids.fabric.panels, trapezoids.owners[slopes], tile.box
    margin = 2 * tile.height + courses.laps[own]
    ends = (
        trapezoids.lows[:, slopes].min(axis=0) - margin,
        trapezoids.highs[:, slopes].max(axis=0) + margin,
    )
    first, last = (
        ((end - courses.starts[own]) // courses.gauges[own]).astype(np.intp) for end in ends
    )
    first, last = (first - 1).clip(0), np.minimum(last + 1, courses.counts[own])
    rows, course = slopes.repeat((last - first).clip(0)), ranges(first, (last - first).clip(0))

    # A plane is a linear function of a tile's place along its course. Where is it positive?
    own = trapezoids.owners[rows]
    origins, v = courses.middles(own, course, 0 * course)
    widths, stretches = courses.widths[own], courses.gauges[own] / tile.kind.gauge
    lefts, rights = trapezoids.reaches[:, rows]
    touched, inside = np.array([lefts, rights]), np.array([lefts, rights])
    middles = faces.points(own, 0 * v, v + (low[1] + high[1]) / 2 * stretches)
    middles += faces.normals[own] * high[2] / 2
    for plane in planes[2:, rows]:
        a, b, c = (
            dot(plane[:, :3], axis[own]) for axis in (faces.levels, faces.uphills, faces.normals)
        )
        spread = (abs(b) * (high[1] - low[1]) * stretches + abs(c) * high[2]) / 2
        value = dot(plane[:, :3], middles) - plane[:, 3]
        a = np.where(abs(a) < 1e-12, 1e-12, a)
        for span, least in ((touched, -spread), (inside, spread)):
            bound = (least - value) / a
            span[0], span[1] = (
                np.where(a > 0, np.maximum(span[0], bound), span[0]),
                np.where(a < 0, np.minimum(span[1], bound), span[1]),
            )

    before, behind = (end[0] / tile.kind.width for end in (low, high))  # in widths, from its middle
    touched, inside = ((span.clip(lefts, rights) - origins) / widths for span in (touched, inside))
    first = np.ceil(touched[0] - behind + NOISE).astype(np.intp)
    counts = (np.floor(touched[1] - before - NOISE).astype(np.intp) + 1 - first).clip(0)
    counts *= touched[0] < touched[1]
    pairs, columns = owners(counts), ranges(first, counts)
    shared = np.minimum(inside[1, pairs], columns + behind) - np.maximum(
        inside[0, pairs], columns + before
    )
    return _Places(rows[pairs], course[pairs], columns, shared.clip(0) / (behind - before))


def _wear(
    options: DetailOptions, offsets: Floats, levels: Floats, courses: Indices, columns: Indices
) -> list[Floats]:
    """Three numbers from -1 to 1 for each tile. They stay while other slopes change."""
    slopes = np.rint(10 * np.c_[offsets, levels[:, :2]] + 0.137) + 0.0
    mixed = hashes(*slopes.T, courses, columns, np.full(len(courses), options.seed))
    return [(mixed >> np.uint64(shift)).astype(np.uint16) / 2**15 - 1 for shift in (16, 32, 48)]


def _tilted(axes: Floats, lifts: Floats, rolls: Floats) -> Floats:
    """By tile, axis and coordinate: with the tail raised and then one side, by these angles."""
    x, y, z = axes.transpose(1, 0, 2)
    cosines, sines = np.cos(lifts)[:, None], np.sin(lifts)[:, None]
    y, z = y * cosines - z * sines, z * cosines + y * sines
    cosines, sines = np.cos(rolls)[:, None], np.sin(rolls)[:, None]
    return np.stack([x * cosines + z * sines, y, z * cosines - x * sines], axis=1)


def _angles(axes: Floats) -> Floats:
    x, y, z = axes.transpose(1, 2, 0)
    return np.asarray(np.c_[np.arctan2(y[2], z[2]), -np.arcsin(x[2]), np.arctan2(x[1], x[0])])


def _cut(
    model: Facets,
    frames: tuple[Floats, Floats],
    numbers: Indices,
    rows: Indices,
    trapezoids: Trapezoids,
    bounds: tuple[Floats, Flags],
) -> Facets:
    """Each of these tiles to the trapezoid in `rows`."""
    if (faces := len(numbers) * len(model.sizes)) > MOST_CUT_FACES:
        cause = f"the cut tiles would have {faces:,} faces, and the limit is {MOST_CUT_FACES:,}"
        raise FootprintError(cause, "set Covering to None, or to a simpler or larger tile")
    parts = []
    for chunk in np.array_split(np.arange(len(numbers)), faces // CHUNK + 1):
        own, count = numbers[chunk], len(chunk)
        corners = np.tile(model.corners, (count, 1, 1))
        corners[..., :3] = model.corners[:, :3] @ frames[0][own] + frames[1][own, None]
        sizes, groups, slots = (np.tile(c, count) for c in (model.sizes, model.groups, model.slots))
        facets = Facets(corners.reshape(-1, 5), sizes, own.repeat(len(model.sizes)), groups, slots)
        parts.append(cut(facets, rows[chunk].repeat(len(model.sizes)), trapezoids, bounds))
    return Facets.chained(parts)
