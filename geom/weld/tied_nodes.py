"""From a raw skeleton's arcs to half-edges, merging the nodes that only the jitter has parted."""

from collections.abc import Callable, Sequence
from itertools import chain

import numpy as np

from ..arrays.dtypes import Floats, Indices
from ..tolerances import GRAIN
from ..wavefront.raw_skeleton import EAVE, Arc


def half_edges(
    arcs: Sequence[Arc], places: Floats, kept_first: Callable[[int, int], tuple[int, int]]
) -> Indices:
    """Rows of a tail, a head and the face on the left. `kept_first` says which tied node stays."""
    table = np.fromiter(chain.from_iterable(arcs), np.int32, 4 * len(arcs)).reshape(-1, 4)
    ends = table[:, :2]
    steps = places[ends[:, 0]] - places[ends[:, 1]]
    leaders: dict[int, int] = {}

    def leader(node: int) -> int:
        while (above := leaders.get(node, node)) != node:
            leaders[node] = node = leaders.get(above, above)
        return node

    for tail, head in ends[(steps * steps).sum(axis=1) < GRAIN**2].tolist():
        kept, dropped = kept_first(leader(tail), leader(head))
        leaders[dropped] = kept
    if leaders:
        renamed = np.arange(len(places))
        renamed[list(leaders)] = [leader(node) for node in leaders]
        ends[:] = renamed[ends]
    halves = table.take([0, 1, 2, 1, 0, 3], axis=1).reshape(-1, 3)
    return halves.compress((halves[:, 0] != halves[:, 1]) & (halves[:, 2] != EAVE), axis=0)
