"""Generate Roof on what has a roof already: that roof is updated, and no second one made."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene

from ...geom.jobs import Job
from ..edit_mesh import is_editable
from ..failures import ATTACHED, Failure
from ..live.details import is_spare
from ..live.new_roof import add_plans
from ..live.update import update_all_job
from ..properties.details import details_of
from ..properties.options import read_settings, write_settings
from ..properties.settings import Settings
from ..properties.stored import plans_in_use, roofs_of, stored_roof
from ..read.footprints import MeshFootprints
from ..read.regions import Provenance
from ..read.roof_plans import read_footprints
from ..write.detail_objects import remove_detail
from ..write.materials import COLOURS
from ..write.roof_mesh import read_pieces
from .common import Tally

Coverage = set[tuple[str, int]]  # plans by name, with faces; or with edges of loops, as negatives

APART = 'The parts have separate roofs, which do not meet; delete "{}" to give them one'
KEPT = '"{}" is still there, as it has work of yours on it or covers more'
REMOVED = 'The attached roof has taken the place of "{}"'
SAME_PITCH = 1.0  # degrees


class FirstRoofs:
    """The separate roofs that stand on some footprints already."""

    def __init__(self, plans: Sequence[Object], footprints: MeshFootprints) -> None:
        self.plans, self.footprints, self.covered = plans, footprints, dict[Object, Coverage]()
        roofs = dict.fromkeys(roof for plan in plans for roof in roofs_of(plan))
        self.wanted = _coverage(footprints) if roofs else set()
        for roof in roofs:
            try:
                covered = _coverage(read_footprints(roof))
            except Failure:  # its faces are gone, so it may as well take these
                covered = set()
            if covered & self.wanted or not (covered and self.wanted):
                self.covered[roof] = covered

    def extend(self, tally: Tally) -> None:
        """Let the roof cover the rest too, if it is the only one and can be rebuilt."""
        first, *others = self.covered
        is_covered = self.wanted <= set().union(*self.covered.values())
        if others and (len(self.plans) > 1 or not is_covered):
            tally.notes.append(APART.format(others[0].name))
        elif not is_covered and _can_change(first):
            add_plans(stored_roof(first), self.plans, self.footprints)

    def remove(self, tally: Tally) -> None:
        """An attached roof has taken their place."""
        for roof, covered in self.covered.items():
            mesh: Any = roof.data
            is_unused = covered <= self.wanted and _can_change(roof) and _is_as_made(roof)
            tally.notes.append((REMOVED if is_unused else KEPT).format(roof.name))
            if is_unused:
                for detail in details_of(stored_roof(roof)).values():
                    remove_detail(detail)
                bpy.data.batch_remove([roof, mesh] if mesh.users == 1 else [roof])


def update_first_job(
    roofs: Sequence[Object],
    settings: Settings,
    changed: Collection[str],
    scene: Scene,
    tally: Tally,
) -> Job[None]:
    """Give the roofs the settings that are `changed`, unless they cannot be built with them."""
    before = {roof: read_settings(stored_roof(roof)) for roof in roofs if _can_change(roof)}
    for roof in before:
        write_settings(stored_roof(roof), settings, changed)
    for update in (yield from update_all_job(roofs, scene, overwrite=False)):
        tally.roofed += update.roofed
        tally.failures += update.failures
        tally.notes += update.notes
        if update.roofed:
            tally.updated.append(update.roof)
        elif update.roof in before:
            write_settings(stored_roof(update.roof), before[update.roof], changed)


def attached_already(footprints: MeshFootprints) -> Failure | None:
    """If some footprint is a face of an attached roof. Its flat top may be selected by itself.

    What is extruded from such a face has its attributes, but not its pitch.
    """
    regions, snapshot = footprints.flat.regions, footprints.snapshot
    noted = np.append(snapshot.attached_pitches, np.nan)[regions.sides.faces]  # loops have none
    pitches = np.degrees(np.arccos(regions.normals[:, 2].clip(-1, 1)))[regions.labels]
    is_roof = (abs(pitches - noted) < SAME_PITCH) & ~footprints.buildings.is_obstacle[
        regions.labels
    ]
    if not (snapshot.attached_pitches[snapshot.selected_faces] > 0).any():
        is_roof &= footprints.provenances[regions.labels] == Provenance.FOUND
    if not is_roof.any():
        return None
    return Failure(
        *ATTACHED, snapshot.members[snapshot.members_of(regions.sides.edges[is_roof][0])].name
    )


def _can_change(roof: Any) -> bool:
    return is_editable(roof) and (roof.data.is_editmode or read_pieces(roof) is not None)


def _is_as_made(roof: Any) -> bool:
    """Whether nothing of the user's would go with it."""
    walls = {slot.material for plan in plans_in_use(roof) for slot in plan.material_slots}
    materials = {slot.material for slot in roof.material_slots} - walls - {None}
    children = set(roof.children) - {
        x for x in details_of(stored_roof(roof)).values() if is_spare(x)
    }
    is_in_use = roof.modifiers or roof.constraints or children or roofs_of(roof)
    return not (is_in_use or roof.data.is_editmode) and all(m.name in COLOURS for m in materials)


def _coverage(footprints: MeshFootprints) -> Coverage:
    regions, snapshot = footprints.flat.regions, footprints.snapshot
    sides = regions.sides[np.flatnonzero(~footprints.buildings.is_obstacle[regions.labels])]
    members = snapshot.members_of(sides.edges)
    _, edges, faces, _ = snapshot.starts[members].T
    numbers = np.where(sides.faces < 0, edges - sides.edges - 1, sides.faces - faces)
    return {(snapshot.members[m].name, n) for m, n in zip(members.tolist(), numbers.tolist())}
