"""Over a convex footprint the roof is the lower envelope of whole planes, at any pitches."""

from collections.abc import Sequence

from ..exact import Plane
from .lines import bisector, cut
from .slab import GROUND, Slab


def convex_neighbours(slabs: Sequence[Slab]) -> dict[Slab, list[Slab]]:
    """The planes round each face, by gift wrapping.

    An arc between two faces ends at the first plane that it meets of the walls between theirs.
    """
    count = len(slabs)
    beside: list[list[int]] = [[] for _ in slabs]
    arcs = [(0, count - 1)]
    for first, last in arcs:
        beside[first].append(last)
        beside[last].append(first)
        line = bisector(slabs[first], slabs[last])
        frame, ends = Plane(*line), []
        for third in range(first + 1, last):
            key, is_entered = cut(frame, line, bisector(slabs[first], slabs[third]))
            if is_entered:
                ends.append((key, third))
        if last > first + 1:
            third = min(ends)[1]
            arcs += [(first, third), (third, last)]
    return {
        slab: [GROUND, *(slabs[j] for j in sorted(beside[i], key=lambda j: (j - i) % count))]
        for i, slab in enumerate(slabs)
    }
