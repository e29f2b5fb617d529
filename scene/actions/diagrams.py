"""Straight Skeleton: the constructions behind a roof, as meshes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

import numpy as np
from bpy.types import Mesh, Object, Scene

from ...geom import EngineError, FootprintError, motorcycle_graph, straight_skeleton
from ...geom.envelope.slabs import Slabs
from ...geom.jobs import Job
from ...geom.tolerances import STRAIGHT, TOLERANCE
from ..compute.roofs import as_failure, batches
from ..failures import Failure
from ..properties.settings import Settings
from ..read.footprints import MeshFootprints
from ..write.new_object import add_object
from .common import Tally, per_group

# Points with their heights, and rows of their indices: two are an edge, and more are a face.
Figure = tuple[np.ndarray, Sequence[Sequence[int]]]
Draw = Callable[[list[np.ndarray], np.ndarray, float], Figure]  # from rings, weights and tolerance


@dataclass
class Diagram:
    failures: dict[int, Failure]
    indices: list[int] = field(default_factory=list)
    points: list[list[float]] = field(default_factory=list)
    rows: list[list[int]] = field(default_factory=list)


def diagram_job(
    objects: Sequence[Object], settings: Settings, draw: Draw, flat: bool, name: str, scene: Scene
) -> Job[Tally]:
    """A new object for each of these that has something to show."""
    tally, results = yield from per_group(objects, settings, lambda f: _draw_all(f, draw, flat))
    for (obj,), _, drawn in results:
        if drawn.rows:
            tally.created.append(add_object(obj, name, scene))
            mesh = tally.created[-1].data
            assert isinstance(mesh, Mesh)
            edges, faces = ([row for row in drawn.rows if (len(row) > 2) == f] for f in (0, 1))
            mesh.from_pydata(drawn.points, edges, faces)
            mesh.update()
    return tally


def _draw_all(footprints: MeshFootprints, draw: Draw, flat: bool) -> Job[Diagram]:
    footprints.forget_roofs()
    drawn = Diagram(dict(footprints.failures))
    for batch, progress in batches(footprints.sizes, footprints.sound):
        if batch is None:
            yield progress
            continue
        for index in batch.tolist():
            weights = footprints.weights[footprints.span(index)]
            tolerance = float(footprints.flat.tolerances[index])
            try:
                points, rows = draw(footprints.rings(index), weights, tolerance)
            except (FootprintError, EngineError) as error:
                drawn.failures[index] = as_failure(footprints, index, error)
                continue
            drawn.indices.append(index)
            drawn.rows += [[len(drawn.points) + int(i) for i in row] for row in rows]
            drawn.points += footprints.to_snapshot(index, points[:, : 2 if flat else 3]).tolist()
    return drawn


def skeleton(rings: list[np.ndarray], weights: np.ndarray, tolerance: float) -> Figure:
    found = straight_skeleton(rings, weights=weights, tolerance=tolerance)
    used, arcs = np.unique(found.arcs.ravel(), return_inverse=True)
    return np.column_stack([found.nodes, found.heights])[used], arcs.reshape(-1, 2).tolist()


def motorcycles(rings: list[np.ndarray], weights: np.ndarray, tolerance: float) -> Figure:
    """One leaves each reflex corner, at the velocity that keeps it on both its moving walls."""
    straight_skeleton(rings, weights=weights, tolerance=tolerance)  # for its refusals
    walls, starts, velocities = [], [], []
    for edges, ring, normals, inward in _walls(rings, tolerance):
        pairs = np.stack([np.roll(normals, 1, axis=0), normals], axis=1)
        both = np.column_stack([np.roll(weights[edges], 1), weights[edges]])
        reflex = (inward * np.linalg.det(pairs) < -STRAIGHT) & both.any(axis=1)
        walls += np.stack([ring, np.roll(ring, -1, axis=0)], axis=1).tolist()
        starts += ring[reflex].tolist()
        velocities += np.linalg.solve(pairs[reflex], both[reflex, :, None])[..., 0].tolist()
    if not starts:
        return np.zeros((0, 3)), []
    graph = motorcycle_graph(starts, velocities, walls=walls)
    ends = np.column_stack([graph.ends, graph.times])
    tracks = np.stack([np.column_stack([graph.starts, graph.start_times]), ends], axis=1)
    tracks = tracks[np.isfinite(graph.times)].reshape(-1, 3)
    return tracks, [(i, i + 1) for i in range(0, len(tracks), 2)]


def slabs(rings: list[np.ndarray], weights: np.ndarray, tolerance: float) -> Figure:
    """A face for each slab, from its base up the slope to the roof's highest point or its own."""
    found = Slabs(rings, weights=weights, tolerance=tolerance)
    top = straight_skeleton(rings, weights=weights, tolerance=tolerance).heights.max()
    bases = {}
    for edges, _, normals, _ in _walls(rings, tolerance):
        for edge, normal in zip(edges.tolist(), normals):
            with suppress(FootprintError):  # the side of a spike is no wall
                base = found.base(edge)
                # The edges of one straight wall have one base.
                bases[base.tobytes()] = base, np.array([*normal * weights[edge], 1])
    points: list[np.ndarray] = []
    faces = []
    for base, uphill in bases.values():
        rises = max(top, base[:, 2].max()) - base[:, 2]
        for a, b in pairwise(range(len(base))):
            upper = [base[i] + rises[i] * uphill for i in (b, a) if rises[i] > TOLERANCE * top]
            faces.append(range(len(points), len(points) + 2 + len(upper)))
            points += [base[a], base[b], *upper]
    return np.array(points), faces


def offsets(distance: float, count: int) -> Draw:
    def draw(rings: list[np.ndarray], weights: np.ndarray, tolerance: float) -> Figure:
        # A limit lets walls close that never would, and spares the sweep all that lies above.
        limit = abs(distance) * (count + 1)
        found = straight_skeleton(rings, weights=weights, max_height=limit, tolerance=tolerance)
        points: list[tuple[float, float, float]] = []
        edges = []
        for step in range(1, count + 1):
            for ring in found.offset(step * distance):
                first, size = len(points), len(ring)
                points += [(x, y, step * distance) for x, y in ring.tolist()]
                edges += [(first + i, first + (i + 1) % size) for i in range(size)]
        return np.array(points).reshape(-1, 3), edges

    return draw


def _walls(
    rings: list[np.ndarray], tolerance: float
) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray, float]]:
    """For each ring its edges that have a length, their first corners and their inward normals.

    The last is 1 if inward is to their left, and -1 if to their right.
    """
    for first, ring in zip(accumulate(map(len, rings), initial=0), rings):
        long = np.linalg.norm(np.roll(ring, -1, axis=0) - ring, axis=1) > tolerance
        corners = ring[long]
        (x, y), (dx, dy) = corners.T, (np.roll(corners, -1, axis=0) - corners).T
        inward = float(np.sign(x @ dy - y @ dx)) * (-1 if first else 1)
        normals = inward * np.column_stack([-dy, dx]) / np.hypot(dx, dy)[:, None]
        yield first + np.flatnonzero(long), corners, normals, inward
