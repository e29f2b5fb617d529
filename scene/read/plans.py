"""A plan's snapshot with its regions, and several plans merged into one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from bpy.types import Object

from ...geom.tolerances import ULPS
from ..failures import ATTACHED, Failure
from ..properties.settings import Settings
from .chosen_regions import (
    has_selected_top,
    is_whole_body,
    other_tops,
    selected_regions,
    upward_regions,
)
from .curve_regions import read_curve
from .marks import merged_marks
from .regions import Provenance, Regions, SideArrays
from .snapshot import Snapshot, take_snapshot
from .textures import uv_choice


@dataclass(frozen=True)
class Reading:
    snapshot: Snapshot
    regions: Regions
    provenances: np.ndarray  # for each region, its `Provenance`


def read_plan(
    obj: Object, settings: Settings, selection: int | None = None, upward_only: bool = False
) -> Reading:
    """What is selected of a mesh in Edit Mode, and the upward faces of any other object.

    A roof that exists gives its `selection` instead, 0 for the upward faces.
    """
    selected = obj.mode == "EDIT" if selection is None else selection > 0
    # A coordinate or mark that is not a number spoils its own footprint only, and is told there.
    with np.errstate(all="ignore"):
        modifiers = settings.use_modifiers and not settings.attached
        if obj.type != "MESH":
            snapshot, regions = read_curve(obj, settings, modifiers)
            return Reading(snapshot, regions, np.full(len(regions.normals), Provenance.DRAWN))
        snapshot = take_snapshot(obj, modifiers, selection, uv_choice(settings))
        if settings.join and selected and selection is None:
            # Select All means the whole building, and walls beside a selected top are no plans.
            upward_only = has_selected_top(snapshot)
            selected = not (upward_only and is_whole_body(snapshot))
        if not selected:
            found = {Provenance.FOUND: upward_regions(snapshot, settings)}
        else:
            found = {Provenance.SELECTED: selected_regions(snapshot, settings, upward_only)}
            if settings.join:
                found[Provenance.UNSELECTED] = other_tops(snapshot, settings)
    provenances = np.repeat(list(found), [len(regions.normals) for regions in found.values()])
    if not len(provenances) and not selected and (snapshot.attached_pitches > 0).any():
        raise Failure(*ATTACHED, obj.name)
    if not len(provenances) and not selected:
        raise Failure("no face points up", "select faces or an edge loop in Edit Mode", obj.name)
    return Reading(snapshot, Regions.stacked(list(found.values())), provenances)


def merged(readings: Sequence[Reading]) -> Reading:
    """As one mesh at the first plan's origin, with its elements numbered plan after plan."""
    if len(readings) == 1:
        return readings[0]
    members = tuple(reading.snapshot for reading in readings)
    first = replace(members[0], merged=members)
    vertices, edges, faces, corners = first.starts.T

    def stacked(name: str, starts: np.ndarray | None = None) -> np.ndarray:
        columns = [getattr(member, name) for member in members]
        return np.concatenate(columns if starts is None else [*map(np.add, columns, starts)])

    # Objects are placed in 32 bits, so walls that were snapped together are this far apart.
    placing = (ULPS * np.spacing(np.abs(m.origin).max().astype(np.float32)) for m in members)
    snapshot = replace(
        first,
        points=stacked("points", np.array([member.origin - first.origin for member in members])),
        tolerances=stacked("tolerances", np.fromiter(placing, float)),
        edges=stacked("edges", vertices),
        face_starts=stacked("face_starts", corners),
        corner_vertices=stacked("corner_vertices", vertices),
        corner_edges=stacked("corner_edges", edges),
        selected_faces=stacked("selected_faces"),
        selected_edges=stacked("selected_edges"),
        attached_pitches=stacked("attached_pitches"),
        marks=merged_marks([member.marks for member in members], np.diff(first.starts, axis=0)),
    )
    starts = np.transpose([vertices, vertices, edges, corners, faces])
    regions = [_renumbered(reading.regions, row) for reading, row in zip(readings, starts)]
    provenances = np.concatenate([reading.provenances for reading in readings])
    return Reading(snapshot, Regions.stacked(regions), provenances)


def _renumbered(regions: Regions, starts: np.ndarray) -> Regions:
    """`starts` has a number for each column of the sides."""
    columns = zip(vars(regions.sides).values(), starts)
    sides = SideArrays(*(np.where(column < 0, -1, column + start) for column, start in columns))
    faults = {
        index: replace(fault, culprits=[edge + int(starts[2]) for edge in fault.culprits])
        for index, fault in regions.faults.items()
    }
    return replace(regions, sides=sides, faults=faults)
