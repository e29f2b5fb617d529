"""Mark what is selected in Edit Mode. What is selected on a roof stands for its plan's edges."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import bmesh
from bpy.types import Object, Scene

from ...geom.jobs import run_job
from ..edit_mesh import in_object_mode
from ..failures import Failure
from ..live.active import passes_marks_on, selects_faces
from ..live.roof_selection import select_walls, selected_walls
from ..live.roof_walls import RoofWalls, forget_walls
from ..live.update import update_all_job
from ..properties.stored import stored_roof
from ..write.marks import Change, Target, are_for_faces, write_marks


def mark_selected(objects: Sequence[Object], changes: Sequence[Change], scene: Scene) -> int:
    """Returns how many edges or faces it has marked, or raises a Failure before any."""
    faces, targets, chosen = are_for_faces(changes), [], {}
    for obj in objects:
        bm: Any = bmesh.from_edit_mesh(obj.data)  # type: ignore[arg-type]
        selected = [i for i, own in enumerate(bm.faces if faces else bm.edges) if own.select]
        if not passes_marks_on(obj):
            targets.append(Target(obj, selected))
        elif selected:
            walls = RoofWalls(obj)
            chosen[walls] = set(selected_walls(walls, bm))
            if not chosen[walls]:
                cause = "what is selected stands over no wall"
                raise Failure(cause, "select an eave, a rake, a slope or a gable", obj.name)
            targets += walls.targets(chosen[walls], faces)
    write_marks(targets, changes)
    forget_walls()
    if chosen := {walls: own for walls, own in chosen.items() if stored_roof(walls.roof).live}:
        with in_object_mode():
            run_job(update_all_job([walls.roof for walls in chosen], scene, overwrite=False))
        for walls, own in chosen.items():
            select_walls(walls, own, selects_faces(scene))
    return sum(len(target.indices) for target in targets)
