"""Roofwright's engine: roofs, straight skeletons and motorcycle graphs, without Blender.

A roof's way through the folders begins in `build.py`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "Chimney",
    "DetailMesh",
    "Details",
    "Dormer",
    "EdgeKind",
    "EngineError",
    "FaceKind",
    "FootprintError",
    "MotorcycleGraph",
    "Part",
    "Quantities",
    "Roof",
    "Roofs",
    "Skeleton",
    "Skylight",
    "Slabs",
    "build_roof",
    "build_roofs",
    "dress_roof",
    "join_roofs",
    "motorcycle_graph",
    "straight_skeleton",
]

if TYPE_CHECKING:
    from .batch import Roofs, build_roofs
    from .build import build_roof
    from .building.join import join_roofs
    from .building.part import Part
    from .details.dress import dress_roof
    from .details.result import DetailMesh, Details
    from .envelope.slabs import Slabs
    from .errors import EngineError, FootprintError
    from .fittings.fitting import Chimney, Dormer, Skylight
    from .motorcycles.graph import MotorcycleGraph, motorcycle_graph
    from .roof.mesh import Roof
    from .skeleton import Skeleton, straight_skeleton
    from .survey import EdgeKind, FaceKind, Quantities
else:
    # Loaded on first use: Blender reads `options.py` when it starts, and numpy would slow that.
    def __getattr__(name: str) -> object:
        modules = (
            "building.join",
            "fittings.fitting",
            "batch",
            "envelope.slabs",
            "motorcycles.graph",
            "skeleton",
            "survey",
            "details.dress",
        )
        for module in () if name.startswith("__") else modules:
            found = vars(import_module(f".{module}", __name__))
            globals().update({public: found[public] for public in found.keys() & __all__})
        if name not in globals():
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
