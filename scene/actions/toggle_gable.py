"""Turn an eave of a finished roof into a gable, or a gable into an eave."""

from __future__ import annotations

from bpy.types import Object, Scene

from ...geom.choices import STYLES
from ...geom.jobs import run_job
from ..attributes import GABLE_KIND, HIP_KIND
from ..compute.arguments import overrides
from ..failures import EDITED, Failure
from ..live.details import fill_meshes
from ..live.roof_walls import RoofWalls
from ..live.update import update_job
from ..write import marks
from ..write.roof_mesh import read_pieces


def toggle_gable(walls: RoofWalls, wall: int, scene: Scene) -> bool:
    """Returns whether it is a gable now. After a Failure the wall is as it was."""
    _require_gables(walls, wall)
    roof, targets, was_eave = walls.roof, walls.targets([wall]), bool(walls.is_eave[wall])
    known = set(map(str, _updated(roof, scene)))  # the failures of other buildings
    # A mark is cleared if that is enough, so that two clicks give the style's own roof back.
    kinds = [0] if walls.is_marked(wall) else []
    try:
        with marks.kinds_restored_on_failure(targets):
            for kind in (*kinds, GABLE_KIND if was_eave else HIP_KIND):
                marks.write_marks(targets, marks.kind(kind))
                failures = [own for own in _updated(roof, scene) if str(own) not in known]
                if not failures and RoofWalls(roof).is_eave[wall] != was_eave:
                    fill_meshes(roof, scene)
                    return was_eave
            raise (
                failures[0]
                if failures
                else Failure("that wall cannot change", "try another", roof.name)
            )
    except Failure:
        _updated(roof, scene)
        raise


def _require_gables(walls: RoofWalls, wall: int) -> None:
    footprints, name = walls.footprints, walls.roof.name
    own = overrides(footprints, walls.owner_of(wall))
    if (style := STYLES[own.get("style", footprints.settings.style)]).slopes == "PLANE":
        raise Failure(f"a {style.label} roof has no gables", "choose another Style", name)
    if read_pieces(walls.roof) is None:
        raise Failure(EDITED, "undo or discard the edits", name)


def _updated(roof: Object, scene: Scene) -> list[Failure]:
    """Update it, and return what has failed."""
    update = run_job(update_job(roof, scene))
    update.apply()
    return update.failures
