"""Check a roof in floats, so that a fault declines it and is no wrong roof."""

from .kinetic import Declined
from .skeleton import FloatSkeleton


def check(skeleton: FloatSkeleton) -> None:
    """Sides above the eaves pair up, and the faces point outward and cover the footprint's area.

    A face's area in plan is taken from its heights, so nodes that are off its plane show too.
    """
    nodes, corners, tolerance = skeleton.nodes, skeleton.corners, skeleton.tolerance
    sides, excess, slack = [], 0.0, 0.0  # areas are doubled
    for wall, face in zip(skeleton.walls, skeleton.faces):
        nx, ny, upright, tail = wall.nx, wall.ny, 0.0, face[-1]
        ax, ay, az = nodes[tail]
        for head in face:
            x, y, z = nodes[head]
            if tail < corners and head < corners:
                excess -= ax * y - ay * x
            else:
                sides.append((tail, head))
                upright += ((ax - x) * ny - (ay - y) * nx) * (az + z)
            tail, ax, ay, az = head, x, y, z
        if not upright > 0:
            raise Declined
        excess += upright * wall.weight
        slack += 2 * tolerance * wall.stretch
    twins = {(head, tail) for tail, head in sides}
    if len(twins) < len(sides) or not twins.issuperset(sides) or not abs(excess) < slack:
        raise Declined
