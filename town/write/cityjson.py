"""CityJSON 2.0 at LoD2: a Solid for each building, with semantic surfaces and colours."""

import json
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain
from typing import Any, NamedTuple, TextIO

import numpy as np

from ...geom.arrays.dtypes import Floats, Indices
from ...geom.arrays.ragged import firsts, runs_of
from ...geom.survey import FaceKind, Survey
from ..buildings import Building, closed
from ..read.lots import Lot
from .appearance import Material, face_materials, material_name
from .chunks import chunks
from .city_objects import city_objects
from .columns import Column, integers, paragraphs
from .grid import CityGrid
from .rounding import rounded

SURFACES = ("RoofSurface", "WallSurface", "GroundSurface", "OuterCeilingSurface")
ROOF, WALL, GROUND, CEILING = range(len(SURFACES))
ROWS = 20_000  # vertices written at a time

_text = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


class _Solids(NamedTuple):
    """Those of one chunk. The last four have an entry for each face."""

    points: Floats  # in steps of the grid
    corners: Indices
    sizes: Indices
    owners: Indices
    surfaces: Indices
    slots: Indices


def write_cityjson(batches: Iterable[list[Building]], stream: TextIO, grid: CityGrid) -> int:
    """Returns the number of buildings."""
    materials: dict[Material, int] = {}
    lots: list[Lot] = []
    solids = []
    for chunk in chunks(batches):
        lots += [building.lot for building in chunk]
        solids.append(_solids(chunk, grid, materials))
    # Neighbours share vertices, which the file is to list once.
    points, numbers = _distinct(np.concatenate([np.zeros((0, 3)), *(s.points for s in solids)]))
    starts = firsts(np.array([len(s.points) for s in solids], np.intp))
    geometries = chain.from_iterable(
        _geometries(own, numbers[start + own.corners]) for own, start in zip(solids, starts)
    )
    low, high = (points.min(axis=0), points.max(axis=0)) if lots else np.zeros((2, 3))
    stream.write(_text(_head(grid, low, high, materials))[:-1] + ',\n"CityObjects":{')
    for index, (objects, geometry) in enumerate(zip(city_objects(lots), geometries)):
        text = ",\n".join(f"{_text(key)}:{_text(members)}" for key, members in objects)
        stream.write(f'{"," if index else ""}\n{text[:-1]},"geometry":[{geometry}]}}')
    stream.write('},\n"vertices":[')
    for first in range(0, len(points), ROWS):
        x, y, z = map(integers, (points[first : first + ROWS] - low).T)
        [text] = paragraphs([b",[", *x, b",", *y, b",", *z, b"]"], np.array([0]))
        stream.write(text if first else text[1:])
    stream.write("]}\n")
    return len(lots)


def _head(
    grid: CityGrid, low: Floats, high: Floats, materials: Iterable[Material]
) -> dict[str, Any]:
    extent = (np.round(np.array([low, high]) * grid.steps, 8) + 0.0).ravel().tolist()
    metadata: dict[str, Any] = {"geographicalExtent": extent}
    if grid.epsg:
        metadata["referenceSystem"] = f"https://www.opengis.net/def/crs/EPSG/0/{grid.epsg}"
    colours = [
        {"name": material_name(own), "diffuseColor": [round(c / 255, 4) for c in own[1]]}
        for own in materials
    ]
    return {
        "type": "CityJSON",
        "version": "2.0",
        "transform": {"scale": grid.steps, "translate": extent[:3]},
        "metadata": metadata,
        "appearance": {"materials": colours, "default-theme-material": "colour"},
    }


def _solids(chunk: list[Building], grid: CityGrid, materials: dict[Material, int]) -> _Solids:
    measured = Survey(closed(chunk))
    lots = [building.lot for building in chunk]
    exact = grid.placed(lots, measured.vertices, measured.vertex_owners) / grid.steps
    points, corners, sizes, faces = rounded(measured, exact)
    used, corners = np.unique(corners, return_inverse=True)
    surfaces, slots = _surfaces(chunk, measured), face_materials(chunk, measured, materials)
    by_face = (column[faces] for column in (measured.face_owners, surfaces, slots))
    return _Solids(points[used], corners, sizes, *by_face)


def _surfaces(chunk: list[Building], measured: Survey) -> Indices:
    """A fascia is a wall. Soffits, and floors that are off the ground, are outer ceilings."""
    floors = np.array([b.floor if b.floor <= b.lot.spec.ground else np.nan for b in chunk])
    heights = measured.vertices[measured.corner_vertices, 2]
    is_floor = heights == floors[measured.face_owners].repeat(measured.face_sizes)
    tests = [
        np.isin(measured.face_kinds, [FaceKind.GABLE, FaceKind.FASCIA]),
        measured.face_normals[:, 2] > 0,
        np.logical_and.reduceat(is_floor, measured.face_starts),
    ]
    return np.select(tests, [WALL, ROOF, GROUND], CEILING)


def _distinct(points: Floats) -> tuple[Floats, Indices]:
    """Each point once, in the order in which they first come, and the new number of each."""
    order = np.lexsort(points.T)
    is_new = np.ones(len(points), bool)
    is_new[1:] = np.diff(points[order], axis=0).any(axis=1)
    earliest = np.empty(len(points), np.intp)
    earliest[order] = order[is_new][is_new.cumsum() - 1]
    is_first = earliest == np.arange(len(points))
    return points[is_first], (is_first.cumsum() - 1)[earliest]


def _geometries(solids: _Solids, vertices: Indices) -> Iterator[str]:
    """The text of each solid. `vertices` are the file's numbers for the corners."""
    face_starts, (starts, _) = firsts(solids.sizes), runs_of(solids.owners)
    # A building lists only the surfaces that it has: those are the bits of its mask.
    bits = 1 << solids.surfaces
    masks = np.bitwise_or.reduceat(bits, starts)
    counts = np.array([mask.bit_count() for mask in range(2 ** len(SURFACES))])
    places = counts[masks[solids.owners] & (bits - 1)]
    leads = np.full(len(vertices), b",", "S5")
    leads[face_starts] = b"]],[["
    for mask, rings, surfaces, slots in zip(
        masks.tolist(),
        _lists(leads, vertices, face_starts[starts]),
        _lists(b",", places, starts),
        _lists(b",", solids.slots, starts),
    ):
        yield (
            f'{{"type":"Solid","lod":"2","boundaries":[[[[{rings}]]]],'
            f'"semantics":{{"surfaces":{_surface_list(mask)},"values":[[{surfaces}]]}},'
            f'"material":{{"colour":{{"values":[[{slots}]]}}}}}}'
        )


def _lists(separators: Column, values: Indices, starts: Indices) -> list[str]:
    leads = np.broadcast_to(separators, len(values)).copy()
    leads[starts] = b""
    return paragraphs([leads, *integers(values)], starts)


@cache
def _surface_list(mask: int) -> str:
    return _text([{"type": name} for bit, name in enumerate(SURFACES) if mask >> bit & 1])
