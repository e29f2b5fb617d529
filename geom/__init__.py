"""Roofwright's engine: roofs, straight skeletons and motorcycle graphs, without Blender."""

from .batch import Roofs, build_roofs
from .build import build_roof
from .envelope.slabs import Slabs
from .errors import EngineError, FootprintError
from .motorcycles.graph import MotorcycleGraph, motorcycle_graph
from .roof.mesh import Roof
from .skeleton import Skeleton, straight_skeleton
from .survey import EdgeKind, FaceKind, Quantities

__all__ = [
    "EdgeKind",
    "EngineError",
    "FaceKind",
    "FootprintError",
    "MotorcycleGraph",
    "Quantities",
    "Roof",
    "Roofs",
    "Skeleton",
    "Slabs",
    "build_roof",
    "build_roofs",
    "motorcycle_graph",
    "straight_skeleton",
]
