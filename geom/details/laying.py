"""Lay the tiles. Those that lie whole within their slope become instances; the others are cut."""

from typing import NamedTuple

import numpy as np

from ..arrays.dtypes import Floats, Indices
from ..arrays.keys import pair_codes
from ..arrays.ragged import firsts
from .courses import Courses
from .cutting import cut
from .fabric import Panels
from .facets import Facets
from .limits import check_cut_tiles
from .options import DetailOptions
from .reaches import reaches
from .result import DetailMesh, Tiles
from .trapezoids import Bounds
from .wear import chances

LIFT, ROLL = 0.6, 0.5  # of the step between courses: how far wear may raise a tail, and a side
CHUNK = 200_000  # facets that are cut at a time


class Laid(NamedTuple):
    tiles: Tiles
    cut_tiles: DetailMesh
    cut_count: int


class _Poses(NamedTuple):
    """Has a row for each tile."""

    scales: Floats
    axes: Floats  # where its own X, Y and Z point
    locations: Floats
    shades: Floats


def lay(bounds: Bounds, courses: Courses, options: DetailOptions, metres: float) -> Laid:
    found, model = reaches(bounds, courses), courses.tile.facets
    own, columns = bounds.trapezoids.owners[found.trapezoids], found.columns
    columns = columns - columns.min(initial=0)
    keys = pair_codes(
        firsts(courses.counts)[own] + found.courses, columns, columns.max(initial=0) + 1
    )
    _, first, tiles = np.unique(keys, return_index=True, return_inverse=True)
    is_whole = np.bincount(tiles, found.shares) > 1 - 1e-6
    places = own[first], found.courses[first], found.columns[first]
    poses = _poses(bounds.trapezoids.fabric.panels, courses, places, options)

    rows = np.flatnonzero(~is_whole[tiles])
    check_cut_tiles(faces := len(rows) * len(model.sizes))
    pieces = Facets.chained(
        cut(
            _posed(model, poses, tiles[chunk]),
            found.trapezoids[chunk].repeat(len(model.sizes)),
            bounds,
        )
        for chunk in np.array_split(rows, faces // CHUNK + 1)
    )
    scales, axes, locations, shades = (column[is_whole] for column in poses)
    whole = Tiles(model.mesh(metres), scales, _angles(axes), locations / metres, shades)
    count = int(np.count_nonzero(np.bincount(pieces.items)))
    return Laid(whole, pieces.mesh(metres, poses.shades), count)


def _poses(
    panels: Panels,
    courses: Courses,
    places: tuple[Indices, Indices, Indices],
    options: DetailOptions,
) -> _Poses:
    """`places` are each tile's panel, course and column."""
    kind, own, wear = courses.tile.kind, places[0], options.wear
    slopes = np.c_[panels.offsets, panels.levels[:, :2]][own]
    lifts, rolls, shades = chances(options.seed, np.c_[slopes, places[1], places[2]])
    slack = 0 if kind.is_sheet else kind.step * wear
    lifts, rolls = (1 + lifts) / 2 * LIFT * slack, rolls * ROLL * slack
    x, y, z = panels.levels[own], panels.uphills[own], panels.normals[own]
    locations = (
        panels.points(own, *courses.middles(*places)) + z * (lifts + abs(rolls))[:, None] / 2
    )
    z, y = _turned(z, y, lifts / kind.gauge)
    x, z = _turned(x, z, rolls / kind.width)
    scales = np.c_[courses.widths / kind.width, courses.gauges / kind.gauge, 0 * courses.widths + 1]
    return _Poses(scales[own], np.stack([x, y, z], axis=1), locations, shades * wear)


def _turned(first: Floats, second: Floats, angles: Floats) -> tuple[Floats, Floats]:
    """Two axes, with the first turned towards the second."""
    cosines, sines = np.cos(angles)[:, None], np.sin(angles)[:, None]
    return first * cosines + second * sines, second * cosines - first * sines


def _angles(axes: Floats) -> Floats:
    x, y, z = axes.transpose(1, 2, 0)
    return np.asarray(np.c_[np.arctan2(y[2], z[2]), -np.arcsin(x[2]), np.arctan2(x[1], x[0])])


def _posed(model: Facets, poses: _Poses, tiles: Indices) -> Facets:
    corners = np.tile(model.corners, (len(tiles), 1, 1))
    frames = poses.axes[tiles] * poses.scales[tiles, :, None]
    corners[..., :3] = model.corners[:, :3] @ frames + poses.locations[tiles, None]
    sizes, groups, slots = (
        np.tile(c, len(tiles)) for c in (model.sizes, model.groups, model.slots)
    )
    return Facets(corners.reshape(-1, 5), sizes, tiles.repeat(len(model.sizes)), groups, slots)
