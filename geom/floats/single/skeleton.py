"""What a sweep in floats leaves, on its way to a roof."""

from dataclasses import dataclass

from ...wavefront.raw_skeleton import Node
from .kinetic import Face, MovingWall


@dataclass
class FloatSkeleton:
    """In local coordinates, with heights scaled as the weld scales them."""

    walls: list[MovingWall]
    faces: list[Face]  # one a wall
    nodes: list[Node]
    corners: int  # the first so many nodes are the footprint's
    tolerance: float
    is_displaced: bool  # the exact engine may move its walls a little, and so weld other nodes
