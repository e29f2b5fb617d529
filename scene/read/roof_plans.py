"""Read again the plans that a finished roof stands on."""

from __future__ import annotations

from typing import Any

from bpy.types import Object

from ..attributes import selection_names
from ..failures import Failure
from ..properties.callbacks import may_be_plan
from ..properties.options import read_settings
from ..properties.stored import entries_in_use, stored_roof
from .automatic import chosen_footprints
from .footprints import MeshFootprints
from .plans import merged, read_plan


def read_footprints(roof: Object) -> MeshFootprints:
    """Those that the roof stands on now. Raises a Failure if there are none."""
    stored = stored_roof(roof)
    settings = read_settings(stored)
    if not (entries := entries_in_use(stored)):
        raise Failure("the roof has no plan", "undo its deletion, or choose another", roof.name)
    check_plans(stored, entries)
    readings = [read_plan(e.plan, settings, _selection(e), e.upright) for e in entries]
    if (footprints := chosen_footprints(merged(readings), settings)).is_empty:
        cause = "the faces that the roof was made from are gone"
        raise Failure(cause, "undo, or generate a new roof", entries[0].plan.name)
    return footprints


def check_plans(stored: Any, entries: list[Any]) -> None:
    for entry in entries:
        if not may_be_plan(stored, entry.plan):  # a script can assign any object
            cause = f'"{entry.plan.name}" cannot be its plan'
            raise Failure(cause, "choose another mesh, a curve or a text", stored.id_data.name)


def _selection(entry: Any) -> int:
    """A plan that was chosen later has no remembered faces, and so gives its upward ones."""
    attributes = getattr(entry.plan.data, "attributes", ())
    is_known = any(name in attributes for name in selection_names(entry.selection))
    return entry.selection if is_known else 0
