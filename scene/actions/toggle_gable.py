"""Turn an eave of a finished roof into a gable, or a gable into an eave."""

from __future__ import annotations

from bpy.types import Object, Scene

from ...geom.choices import KINDS, STYLES
from ..attributes import GABLE_KIND
from ..compute.arguments import overrides
from ..failures import Failure
from ..jobs import run_job
from ..live.roof_walls import RoofWalls
from ..live.update import update_job
from ..write import marks

HIP_KIND = list(KINDS).index("HIP") + 1


def toggle_gable(walls: RoofWalls, wall: int, scene: Scene) -> bool:
    """Returns whether it is a gable now. After a Failure the wall is as it was."""
    roof, footprints = walls.roof, walls.footprints
    style = STYLES[
        overrides(footprints, walls.owner_of(wall)).get("style", footprints.settings.style)
    ]
    if style.slopes == "PLANE":
        raise Failure(f"a {style.label} roof has no gables", "choose another Style", roof.name)
    targets, was_eave, marked = (
        walls.targets([wall]),
        bool(walls.is_eave[wall]),
        walls.kind_of(wall),
    )
    known = _failures(roof, scene)

    def give(kind: int) -> list[Failure]:
        marks.write_marks(targets, marks.kind(kind))
        return [
            failure for failure in _failures(roof, scene) if str(failure) not in map(str, known)
        ]

    # A mark is cleared if that is enough, so that two clicks give the style's own roof back.
    for kind in (0,) * bool(marked) + (GABLE_KIND if was_eave else HIP_KIND,):
        if not (failures := give(kind)) and RoofWalls(roof).is_eave[wall] != was_eave:
            return was_eave
    give(GABLE_KIND if marked < 0 else marked)
    raise (failures or known or [Failure("that wall cannot change", "try another", roof.name)])[0]


def _failures(roof: Object, scene: Scene) -> list[Failure]:
    """Of an update, which is applied."""
    update = run_job(update_job(roof, scene))
    update.apply()
    return update.failures
