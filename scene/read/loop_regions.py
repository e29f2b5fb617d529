"""Regions from closed edge loops. A loop inside another in its plane is a courtyard."""

from collections import defaultdict
from itertools import product

import numpy as np

from ...geom.arrays.keys import components, pair_codes
from ...geom.arrays.ragged import sums
from ...geom.arrays.vectors import dot
from ...geom.planar.rings import follow, windings
from ...geom.tolerances import WARP
from ..failures import Failure
from .polygons import measure_polygons
from .regions import UPWARD, Regions, SideArrays, plane_axes
from .snapshot import Snapshot


def loop_regions(snapshot: Snapshot, chosen: np.ndarray, individual: bool) -> Regions:
    """The regions that the edges in the mask `chosen` enclose. Other chains of edges are faults."""
    sides, chains, faults = edge_chains(snapshot, np.flatnonzero(chosen), snapshot.stand_in)
    count = int(chains.max(initial=-1)) + 1
    normals = measure_polygons(snapshot, sides.tails, sides.heads, chains, count).normals
    normals = _roof_normals(snapshot, normals, sides.tails, chains)
    outlines = np.arange(count)
    if not individual:
        rings = np.split(snapshot.points[sides.tails], np.flatnonzero(np.diff(chains)) + 1)
        closed = [index for index in range(count) if index not in faults]
        noise = float(snapshot.tolerances[sides.tails].max(initial=0))
        around = _nest([rings[index] for index in closed], normals[closed], noise)
        outlines[closed] = outlines[closed][around]

    # Holes must run against their outline, as they do round faces.
    starts = snapshot.points[sides.tails[np.searchsorted(chains, chains)]]
    fans = np.cross(snapshot.points[sides.tails] - starts, snapshot.points[sides.heads] - starts)
    clockwise = dot(sums(chains, fans, count), normals[outlines]) < 0
    turned = (clockwise == (outlines == np.arange(count)))[chains]
    tails, heads = np.where(turned, (sides.heads, sides.tails), (sides.tails, sides.heads))
    sides = SideArrays(tails, heads, sides.edges, sides.corners, sides.faces)

    names, labels = np.unique(outlines[chains], return_inverse=True)
    faults = {int(np.searchsorted(names, chain)): fault for chain, fault in faults.items()}
    order = np.argsort(labels, kind="stable")
    return Regions(normals[names], sides[order], labels[order], np.ones(len(order), bool), faults)


def edge_chains(
    snapshot: Snapshot, edges: np.ndarray, stand_in: np.ndarray
) -> tuple[SideArrays, np.ndarray, dict[int, Failure]]:
    """Sides in order round each connected chain, their chains, and the chains that are no loop.

    Vertices with the same `stand_in` are one.
    """
    lower, higher = np.sort(stand_in[snapshot.edges[edges]]).T
    distinct = np.unique(pair_codes(lower, higher, len(stand_in)), return_index=True)[1]
    edges = edges[distinct[(lower != higher)[distinct]]]
    ends = stand_in[snapshot.edges[edges]]
    labels = components(len(snapshot.points), *ends.T)[ends[:, 0]]
    members, meeting = defaultdict(list), defaultdict(list)
    pairs = ends.tolist()
    for index, (label, pair) in enumerate(zip(labels.tolist(), pairs)):
        members[label].append(index)
        for vertex in pair:
            meeting[vertex].append(index)

    walk: list[tuple[int, int, int]] = []  # chain, edge, the end at which it starts
    faults = {}
    remedy = "close the curve" if snapshot.is_curve else "select faces or a closed edge loop"
    for chain, indices in enumerate(members.values()):
        odd = next((v for index in indices for v in pairs[index] if len(meeting[v]) != 2), None)
        if odd is not None:
            cause = "the edges branch" if len(meeting[odd]) > 2 else "the edges do not close"
            position = snapshot.world(snapshot.points[odd])
            faults[chain] = Failure(cause, remedy, position=position)
            walk += [(chain, index, 0) for index in indices]
            continue
        following = {}  # from an edge and the end that it starts at, to the same for the next
        for index, end in product(indices, (0, 1)):
            vertex = pairs[index][1 - end]
            other = sum(meeting[vertex]) - index
            following[index, end] = other, pairs[other].index(vertex)
        walk += [(chain, *step) for step in follow(following, (indices[0], 0))]
    chains, order, starts = np.array(walk, int).reshape(-1, 3).T
    edges, none = edges[order], np.full(len(order), -1)
    tails, heads = snapshot.edges[edges, starts], snapshot.edges[edges, 1 - starts]
    return SideArrays(tails, heads, edges, none, none), chains, faults


def _roof_normals(
    snapshot: Snapshot, normals: np.ndarray, vertices: np.ndarray, chains: np.ndarray
) -> np.ndarray:
    """A level loop rises upward, and any other away from the walls that it tops."""
    normals = np.where(normals[:, 2:] < 0, -normals, normals)
    if not (steep := normals[:, 2] < UPWARD).any():
        return normals
    points, islands = snapshot.points, snapshot.islands
    firsts = vertices[np.searchsorted(chains, np.arange(len(normals)))]
    sizes = np.bincount(islands)[islands[firsts], None]
    inward = sums(islands, points, len(points))[islands[firsts]] / sizes - points[firsts]
    behind = dot(inward, normals) > WARP * np.linalg.norm(inward, axis=1)
    return np.where((steep & behind)[:, None], -normals, normals)


def _nest(rings: list[np.ndarray], normals: np.ndarray, noise: float) -> np.ndarray:
    """For each ring, the outline that it is a hole in, or itself."""
    lows = np.array([ring.min(axis=0) for ring in rings]).reshape(-1, 3)
    highs = np.array([ring.max(axis=0) for ring in rings]).reshape(-1, 3)
    sizes = np.linalg.norm(highs - lows, axis=1)
    by_x = np.argsort(lows[:, 0])
    lefts, axes = lows[by_x, 0], plane_axes(normals)
    outlines = np.arange(len(rings))
    for outer in np.argsort(-sizes):  # inner rings come later, and so have the last word
        slack = WARP * sizes[outer] + noise
        low, high = lows[outer] - slack, highs[outer] + slack
        near = by_x[np.searchsorted(lefts, low[0]) : np.searchsorted(lefts, high[0])]
        near = near[((lows[near] >= low) & (highs[near] <= high)).all(axis=1)]
        for inner in near[sizes[near] < sizes[outer]]:
            outline, hole = ((rings[i] - rings[outer][0]) @ axes[outer].T for i in (outer, inner))
            sides = np.stack([outline, np.roll(outline, -1, axis=0)], axis=1)[..., :2]
            if np.abs(hole[:, 2]).max() <= slack and windings(hole[0, :2], sides).sum() % 2:
                outlines[inner] = outer if outlines[outer] == outer else inner
    return outlines
