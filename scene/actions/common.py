"""What the actions share: going through the objects, and selecting the faces that failed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np
from bmesh.types import BMesh
from bpy.types import Mesh, Object

from ..edit_mesh import is_editable, select_only
from ..failures import Failure
from ..jobs import Job, subjob
from ..properties.settings import Settings
from ..read.footprints import MeshFootprints, read_footprints


@dataclass
class Outcome:
    roofed: int = 0  # footprints
    failures: list[Failure] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    created: list[Object] = field(default_factory=list)
    at_fault: list[Object] = field(default_factory=list)


def per_object(
    objects: Sequence[Object], settings: Settings, work: Callable[[MeshFootprints], Job[Any]]
) -> Job[tuple[Outcome, list[tuple[Object, MeshFootprints, Any]]]]:
    """Do `work` on each object's footprints, and count its result's `indices` and `failures`."""
    outcome, results = Outcome(), []
    for index, obj in enumerate(objects):
        if index:
            yield index / len(objects)
        try:
            footprints = read_footprints(obj, settings)
            if settings.attached and len(footprints):
                _require_attachable(obj, footprints)
        except Failure as failure:
            outcome.failures.append(failure)
            outcome.at_fault.append(obj)
            continue
        result = yield from subjob(work(footprints), index, len(objects))
        results.append((obj, footprints, result))
        outcome.roofed += len(result.indices)
        outcome.failures += result.failures.values()
        outcome.at_fault += [obj] if result.failures else []
    return outcome, results


def select_failures(bm: BMesh, failures: Sequence[Failure]) -> None:
    bm.faces.ensure_lookup_table()
    bm.edges.ensure_lookup_table()
    faces = [bm.faces[index] for failure in failures for index in failure.faces]
    edges = [bm.edges[index] for failure in failures for index in failure.loop]
    select_only(bm, [*faces, *edges])


def _require_attachable(obj: Object, footprints: MeshFootprints) -> None:
    if obj.type != "MESH":
        cause = "a curve or text cannot hold a roof"
        raise Failure(cause, "convert it to a mesh or set Output to New Object", obj.name)
    if obj.library is not None or not is_editable(cast(Mesh, obj.data)):
        cause = "the mesh is linked from another file"
        raise Failure(cause, "make it local or set Output to New Object", obj.name)
    if np.linalg.matrix_rank(footprints.snapshot.axes) < 3:
        cause = "the scale is zero along an axis"
        raise Failure(cause, "apply the scale or set Output to New Object", obj.name)
