"""`build_roof`, where every roof begins.

A plain hip goes to the float filter (`floats/`), and another hip or gable roof to `quick_roofs.py`.
Any other roof, and one that those decline, has its input checked (`footprint/`) and goes on to
`styled_roof.py`.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .errors import ENGINE_FAULTS, EngineError
from .floats.batch.tasks import Task, run_alone
from .floats.single.build import float_roof
from .footprint.outline import Outline, Rings, read_outline
from .footprint.walls import make_footprint
from .options import OPTIONS, OTHER_OPTIONS, read_options
from .quick_roofs import quick_roofs
from .roof.mesh import Roof
from .styled_roof import Tried, styled_roof
from .styles.marks import Lengths, PitchProfile, read_marks


def build_roof(
    rings: Rings,
    *,
    pitch: ArrayLike | None = 45.0,
    weights: ArrayLike | None = None,
    max_height: float | None = None,
    ridge_height: float | None = None,
    style: str | None = "HIP",
    second_pitch: float | None = None,
    break_height: float | None = None,
    flare: float | None = None,
    segments: int | None = None,
    direction: float | None = None,
    orientation: str | None = "ALONG",
    ignore_steps: float | None = 0.0,
    kinds: Sequence[str | None] | None = None,
    profiles: Sequence[PitchProfile | None] | None = None,
    eave_heights: Lengths = None,
    level_eaves: bool | None = False,
    overhang: Lengths = 0.0,
    rake_overhang: Lengths = None,
    thickness: float | None = 0.0,
    attached: bool | None = False,
    tolerance: float | None = None,
    method: str | None = "auto",
    algorithm: str | None = "auto",
) -> Roof:
    """The roof over a footprint, or a `FootprintError` that says why there is none.

    `rings` is the outline and then the holes, in either winding. Edge i runs from corner i to the
    next, ring after ring. `pitch` is in degrees, one number or one an edge, and 90 is a gable.
    `weights` takes its place with each edge's inward run per unit of height, 0 for a gable.

    `ridge_height` stretches the roof until its highest point is there, and `max_height` then cuts
    it off with a flat top. Points closer than `tolerance` are one; it is at least a millionth of
    the extent.

    `style` and its settings shape the walls that `kinds` and `profiles`, one an edge, leave as
    None. The slopes pass through the wall tops, `overhang` continues them, and `thickness` goes on
    top and closes the mesh. If `attached`, the only open edges are the wall tops.

    `flare` is the pitch to which the foot of steeper slopes curves out. `segments` counts the faces
    in that curve or in a dome's or a barrel's, or the teeth of a sawtooth.

    `eave_heights` carries a wall up before its slope begins, and `level_eaves` does so until the
    fascias are level. The eave heights and both overhangs are one number, or one an edge.
    The eaves run straight past steps in a wall that are no deeper than `ignore_steps`.
    """
    given = dict(locals())
    del given["rings"]
    is_plain = all(given[k] is None or row.is_neutral(given[k]) for k, row in OTHER_OPTIONS.items())
    if is_plain and (roof := float_roof(rings, pitch, weights, tolerance)):
        return roof
    tried, columns = Tried(floats=is_plain), {name: [value] for name, value in given.items()}
    for roofs, declined in () if is_plain else quick_roofs([rings], columns, [0]):
        if roofs:
            return roofs[0]
        tried = declined.get(0, tried)
    return run_alone(roof_task(rings, given, tried))


def roof_task(rings: Rings, given: dict[str, Any], tried: Tried) -> Task[Roof]:
    """Check the input and build any roof. `given` holds keyword arguments of `build_roof`."""
    options = read_options(given)
    outline = read_outline(rings, options.tolerance)
    marks = read_marks(outline, options)
    footprint = make_footprint(outline, marks.keys())
    with reproducible(outline, given | {"pitch": None, "weights": marks.weights}):
        return (yield from styled_roof(footprint, marks, options, tried))


@contextmanager
def reproducible(outline: Outline, given: dict[str, Any]) -> Iterator[None]:
    """Turn any fault of the engine's into an `EngineError` with the call that repeats it."""
    try:
        yield
    except ENGINE_FAULTS as error:
        call = [str([outline.corners[ring.start : ring.stop].tolist() for ring in outline.rings])]
        for name, value in given.items():
            value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
            call += [f"{name}={value!r}"] if value not in (None, OPTIONS[name].default) else []
        raise as_engine_error(error, f"build_roof({', '.join(call)})") from error


def as_engine_error(error: Exception, call: str) -> EngineError:
    cause = error.cause if isinstance(error, EngineError) else f"the engine met {error!r}"
    return EngineError(cause, call)
