"""Generate Roof on what has a roof already: that roof is updated, and no second one made."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene

from ..edit_mesh import is_editable
from ..failures import Failure
from ..jobs import Job
from ..live.new_roof import add_plans
from ..live.update import read_footprints, update_all_job
from ..properties.options import write_settings
from ..properties.settings import Settings
from ..properties.stored import roofs_of, stored_roof
from ..read.footprints import MeshFootprints
from ..write.roof_mesh import read_pieces
from .common import Outcome

Coverage = set[tuple[str, int]]  # plans by name, with faces; or with edges of loops, as negatives

APART = 'The parts have separate roofs, which do not meet; delete "{}" to give them one'
KEPT = '"{}" is still there, as it has been edited by hand or covers more'


class FirstRoofs:
    """The roofs that stand on some footprints already."""

    def __init__(self, plans: Sequence[Object], footprints: MeshFootprints) -> None:
        self.plans, self.footprints, self.covered = plans, footprints, dict[Object, Coverage]()
        roofs = dict.fromkeys(roof for plan in plans for roof in roofs_of(plan))
        self.wanted = _coverage(footprints) if roofs else set()
        for roof in roofs:
            try:
                covered = _coverage(read_footprints(roof))
            except Failure:  # its faces are gone, so it may as well take these
                covered = None
            if covered is None or covered & self.wanted or not self.wanted:
                self.covered[roof] = covered or set()

    def extend(self, outcome: Outcome) -> None:
        """Let the first of them cover the rest too, if it is the only one."""
        first, *others = self.covered
        if self.wanted <= set().union(*self.covered.values()):
            if others and len(self.plans) > 1:
                outcome.notes.append(APART.format(others[0].name))
        elif others:
            outcome.notes.append(APART.format(others[0].name))
        elif is_editable(first):
            add_plans(stored_roof(first), self.plans, self.footprints)

    def remove(self, outcome: Outcome) -> None:
        """An attached roof has taken their place."""
        for roof, covered in self.covered.items():
            mesh: Any = roof.data
            if covered <= self.wanted and is_editable(roof) and read_pieces(roof) is not None:
                bpy.data.objects.remove(roof)
                if not mesh.users:
                    bpy.data.meshes.remove(mesh)
            else:
                outcome.notes.append(KEPT.format(roof.name))


def update_first_job(
    roofs: Sequence[Object],
    settings: Settings,
    changed: Collection[str],
    scene: Scene,
    outcome: Outcome,
) -> Job[None]:
    """Give the roofs those of the settings that are `changed`, and rebuild them."""
    for roof in filter(is_editable, roofs):
        write_settings(stored_roof(roof), settings, changed)
    for update in (yield from update_all_job(roofs, scene, overwrite=False)):
        outcome.roofed += update.roofed
        outcome.failures += update.failures
        outcome.notes += update.notes
        outcome.updated += [update.roof] * bool(update.roofed)


def _coverage(footprints: MeshFootprints) -> Coverage:
    regions, snapshot = footprints.flat.regions, footprints.snapshot
    sides = regions.sides[np.flatnonzero(~footprints.buildings.is_obstacle[regions.labels])]
    members = snapshot.members_of(sides.edges)
    _, edges, faces, _ = snapshot.starts[members].T
    numbers = np.where(sides.faces < 0, edges - sides.edges - 1, sides.faces - faces)
    return {(snapshot.members[m].name, n) for m, n in zip(members.tolist(), numbers.tolist())}
