"""`level_ridges` of `weld/positions.py`, for a skeleton in floats."""

from collections import defaultdict

from ...tolerances import BAND, LEVEL_RIDGE
from .kinetic import Declined
from .skeleton import FloatSkeleton


def level_ridges(skeleton: FloatSkeleton) -> None:
    """Give the height of its highest node to each ridge that is level but for noise."""
    nodes, tolerance = skeleton.nodes, skeleton.tolerance
    neighbours = defaultdict(list)
    for face in skeleton.faces:
        tail, below = face[-1], nodes[face[-1]][2]
        for head in face:
            z = nodes[head][2]
            if z and below and abs(z - below) < 2 * tolerance:
                neighbours[tail].append(head)
            tail, below = head, z
    waiting = set(neighbours)
    for first in sorted(waiting, key=lambda node: (-nodes[node][2], node)):
        height, ridge = nodes[first][2], [first] if first in waiting else []
        waiting.discard(first)
        for node in ridge:
            for other in waiting.intersection(neighbours[node]):
                x, y, z = nodes[other]
                run = abs(x - nodes[node][0]) + abs(y - nodes[node][1])
                limit = min(tolerance, z / 8, LEVEL_RIDGE * run)
                if abs(height - z - limit) <= BAND * limit:
                    raise Declined
                if height - z < limit:
                    nodes[other] = x, y, height
                    waiting.remove(other)
                    ridge.append(other)
