"""Keep the mesh manifold where two parts of a roof touch along an edge."""

from __future__ import annotations

from collections import Counter

from .patchwork import Patchwork


def part_fans(patchwork: Patchwork, loops: list[list[int]]) -> None:
    """Give each fan of polygons its own copy of a node that ends an edge of four polygons.

    That happens above a touch of two rings when all four walls there are gables.
    """
    uses = Counter((loop[i - 1], loop[i]) for loop in loops for i in range(len(loop)))
    pinched = {node for side, count in uses.items() if count > 1 for node in side}
    for node in sorted(node for node in pinched if node >= patchwork.corners):
        around = [(loop, loop.index(node)) for loop in loops if node in loop]
        by_previous = {loop[i - 1]: (loop, i) for loop, i in around if uses[loop[i - 1], node] < 2}
        for loop, i in [(loop, i) for loop, i in around if uses[loop[i - 1], node] > 1][1:]:
            patchwork.nodes.append(patchwork.nodes[node])
            loop[i] = len(patchwork.nodes) - 1
            while (following := loop[(i + 1) % len(loop)]) in by_previous:
                loop, i = by_previous.pop(following)
                loop[i] = len(patchwork.nodes) - 1
