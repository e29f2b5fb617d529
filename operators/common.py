"""What the operators share: when they can run, and how they report."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

from bpy.types import Context, Object, Operator

from ..scene.failures import Failure, summary
from ..scene.properties.callbacks import PLAN_TYPES, is_detail
from ..scene.properties.markers import roofs_under
from ..scene.properties.stored import dressed_by, plans_in_use, stored_roof
from ..town.errors import counted

if TYPE_CHECKING:
    from ..scene.actions.common import Tally
    from ..scene.write.marks import Change

Status = set[Literal["RUNNING_MODAL", "CANCELLED", "FINISHED", "PASS_THROUGH", "INTERFACE"]]


def pitch_is_valid(operator: Any, radians: float, name: str = "pitch") -> bool:
    """Reports the error if it is not."""
    if 1e-6 < radians < math.pi / 2 + 1e-6:
        return True
    operator.report(
        {"ERROR"},
        f"The {name} is {math.degrees(radians):g}° ({radians:g} radians); "
        "make it more than 0° and at most 90°",
    )
    return False


def length_is_valid(operator: Any, length: float, name: str) -> bool:
    """Reports the error if it is not."""
    if not (is_valid := 0 <= length < math.inf):
        operator.report({"ERROR"}, f"The {name} is {length:g}; make it 0 or more")
    return is_valid


def plan_objects(context: Context, or_roofs: bool = False) -> list[Object]:
    """The meshes, curves and texts being edited, or else the selected ones.

    Markers and details that are selected by themselves stand for the plans of their roofs, or with
    `or_roofs` for those roofs.
    """
    edited = context.mode.startswith("EDIT")
    objects = context.objects_in_mode_unique_data if edited else context.selected_objects
    plans = [obj for obj in objects or () if obj.type in PLAN_TYPES and not is_detail(obj)]
    if plans or edited:
        return plans
    roofs = [roof for obj in objects or () for roof in roofs_behind(obj)]
    return list(dict.fromkeys(roofs if or_roofs else (p for r in roofs for p in plans_in_use(r))))


def roofs_behind(obj: Object) -> list[Object]:
    """Those that a marker or a detail stands for."""
    return [roof] if stored_roof(roof := dressed_by(obj)) else roofs_under(obj)


class OnPlans:
    """For an operator that needs a mesh, a curve or a text."""

    @classmethod
    def poll(cls: Any, context: Context) -> bool:
        if context.mode not in {"OBJECT", "EDIT_MESH", "EDIT_CURVE", "EDIT_TEXT"}:
            cls.poll_message_set("Switch to Object Mode, or to Edit Mode on a mesh")
            return False
        if not plan_objects(context, or_roofs=True):
            cls.poll_message_set("No mesh is selected; select a mesh, a curve or a text")
            return False
        return True


class InEditMode:
    @classmethod
    def poll(cls: Any, context: Context) -> bool:
        if context.mode != "EDIT_MESH":
            cls.poll_message_set("Select edges or faces of a mesh in Edit Mode")
        return context.mode == "EDIT_MESH"


def mark(operator: Operator, context: Any, changes: Sequence[Change], noun: str = "edge") -> Status:
    """Make the changes to what is selected, and report how it went."""
    from ..scene.actions.marking import mark_selected

    try:
        count = mark_selected(plan_objects(context), changes, context.scene)
    except Failure as failure:
        operator.report({"ERROR"}, f"Nothing marked: {failure}")
        return {"CANCELLED"}
    if not count:
        operator.report({"ERROR"}, f"No {noun} is selected; select the ones to mark")
        return {"CANCELLED"}
    return {"FINISHED"}


def conclude(operator: Any, context: Context, tally: Tally, verb: str, noun: str) -> Status:
    """Report, and in Object Mode select the objects with faults or else the new ones."""
    print_details(tally.failures)
    if not tally.roofed and not tally.failures:
        operator.report({"ERROR"}, "No footprint is selected; select faces or a closed edge loop")
        return {"CANCELLED"}
    message = summary(tally.roofed, tally.failures, verb, noun)
    if not tally.roofed:
        operator.report({"ERROR"}, message)
        return {"CANCELLED"}
    message += _assumptions(tally)
    heirs = tally.attached if context.active_object is None else []  # of a roof or a marker
    if context.mode == "OBJECT" and (chosen := tally.at_fault or tally.created or heirs):
        select_objects(context, chosen)
    report(operator, message, tally.failures, tally.notes)
    return {"FINISHED"}


def select_objects(context: Any, chosen: Sequence[Object]) -> None:
    """Those alone, if the view layer has them. The first becomes active."""
    shown = set(context.view_layer.objects)
    if chosen := [obj for obj in chosen if obj in shown]:
        for obj in context.selected_objects:
            obj.select_set(False)
        for obj in chosen:
            obj.select_set(True)
        context.view_layer.objects.active = chosen[0]


def _assumptions(tally: Tally) -> str:
    words = ""
    if tally.lids:
        words += f"; covered {counted(tally.lids, 'space')} within thick walls"
    if tally.unroofed:
        words += f"; left {counted(tally.unroofed, 'top')} bare, as floors, ledges or chimneys"
    return words


def report(operator: Any, message: str, failures: Sequence[Failure], notes: list[str]) -> None:
    """The status bar shows the last report only, so the gravest comes last."""
    if not failures:
        operator.report({"INFO"}, message)
    for note, count in Counter(notes).most_common(3):
        many = f" ({count:,} footprints)" if count > 1 else ""
        operator.report({"WARNING"}, note[0].upper() + note[1:].rstrip(".") + many)
    if failures:
        operator.report({"WARNING"}, message)


def print_details(failures: Sequence[Failure]) -> None:
    for failure in failures:
        if failure.details:
            print(failure.details)
