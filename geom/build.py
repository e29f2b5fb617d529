"""`build_roof`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from numpy.typing import ArrayLike

from .errors import EngineError
from .fast.single import quick_roof
from .footprint.outline import Outline, Rings, read_outline
from .footprint.pitches import read_length, read_weights
from .footprint.walls import make_footprint
from .methods import read_method
from .roof.mesh import Roof
from .solid.trim import Trim
from .styled import Request, styled_roof
from .styles.options import PitchProfile, read_marks, read_style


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
    direction: float | None = None,
    orientation: str | None = "ALONG",
    kinds: Sequence[str | None] | None = None,
    profiles: Sequence[PitchProfile | None] | None = None,
    overhang: float | None = 0.0,
    rake_overhang: float | None = None,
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
    it off with a flat top. Points closer than `tolerance`, or a millionth of the extent, are one.

    `style` and its settings shape the walls that `kinds` and `profiles`, one an edge, leave as
    None. The slopes pass through the wall tops, `overhang` continues them, and `thickness` goes on
    top and closes the mesh. If `attached`, the only open edges are the wall tops.
    """
    is_plain = (
        style in (None, "HIP")
        and method in (None, "auto")
        and algorithm in (None, "auto")
        and orientation in (None, "ALONG")
        and max_height is ridge_height is second_pitch is break_height is direction is None
        and kinds is profiles is None
        and all(length in (None, 0) for length in (overhang, rake_overhang, thickness))
    )
    if is_plain and (roof := quick_roof(rings, pitch, weights, tolerance)):
        return roof
    eave = read_length(overhang, "overhang", may_be_zero=True) or 0.0
    rake = read_length(rake_overhang, "rake_overhang", may_be_zero=True)
    depth = read_length(thickness, "thickness", may_be_zero=True) or 0.0
    outline = read_outline(rings, read_length(tolerance, "tolerance", may_be_zero=True))
    request = Request(
        read_style(style, second_pitch, break_height, direction, orientation),
        read_marks(outline, read_weights(outline, pitch, weights), kinds, profiles),
        Trim(eave, eave if rake is None else rake, depth, bool(attached)),
        read_length(max_height, "max_height"),
        read_length(ridge_height, "ridge_height"),
        read_method(method, algorithm),
    )
    footprint = make_footprint(outline, request.marks.keys())
    given: dict[str, object] = {
        "weights": request.marks.weights, "max_height": max_height, "ridge_height": ridge_height,
        "style": style, "second_pitch": second_pitch, "break_height": break_height,
        "direction": direction, "orientation": orientation, "kinds": kinds, "profiles": profiles,
        "overhang": overhang, "rake_overhang": rake_overhang, "thickness": thickness,
        "attached": attached, "tolerance": tolerance, "method": method, "algorithm": algorithm,
    }  # fmt: skip
    with reproducible(outline, given):
        return styled_roof(footprint, request)


@contextmanager
def reproducible(outline: Outline, options: dict[str, object]) -> Iterator[None]:
    """Give any fault of the engine's the call that repeats it."""
    try:
        yield
    except (EngineError, ArithmeticError, AssertionError, LookupError) as error:
        rings = [outline.corners[ring.start : ring.stop].tolist() for ring in outline.rings]
        defaults = build_roof.__kwdefaults__ or {}
        plain = {
            k: v.tolist() if isinstance(v, np.ndarray | np.generic) else v
            for k, v in options.items()
        }
        given = "".join(f", {k}={v!r}" for k, v in plain.items() if v != defaults[k])
        cause = error.cause if isinstance(error, EngineError) else f"the engine met {error!r}"
        raise EngineError(cause, f"build_roof({rings}{given})") from error
