"""`build_roof`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .errors import EngineError
from .floats.batch.tasks import Task, run_alone
from .floats.single.build import float_roof
from .footprint.outline import Outline, Rings, read_outline
from .footprint.pitches import read_length, read_weights
from .footprint.walls import make_footprint
from .roof.mesh import Roof
from .roof.methods import read_method
from .solid.trim import Trim
from .styled_roof import Request, styled_roof
from .styles.marks import PitchProfile, read_marks, read_style

# Besides None, the values with which an option leaves a plain hip roof as it is.
NEUTRAL: dict[str, tuple[object, ...]] = {
    "max_height": (), "ridge_height": (), "style": ("HIP",), "second_pitch": (),
    "break_height": (), "direction": (0,), "orientation": ("ALONG",), "kinds": (), "profiles": (),
    "overhang": (0,), "rake_overhang": (0,), "thickness": (0,), "attached": (False, True),
    "method": ("auto",), "algorithm": ("auto",),
}  # fmt: skip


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
    options: dict[str, Any] = {
        "max_height": max_height, "ridge_height": ridge_height, "style": style,
        "second_pitch": second_pitch, "break_height": break_height, "direction": direction,
        "orientation": orientation, "kinds": kinds, "profiles": profiles, "overhang": overhang,
        "rake_overhang": rake_overhang, "thickness": thickness, "attached": attached,
        "method": method, "algorithm": algorithm,
    }  # fmt: skip
    is_plain = all(map(is_neutral, options, options.values()))
    if is_plain and (roof := float_roof(rings, pitch, weights, tolerance)):
        return roof
    return run_alone(roof_task(rings, pitch, weights, tolerance, options, is_doubtful=is_plain))


DEFAULTS: dict[str, Any] = build_roof.__kwdefaults__ or {}


def roof_task(
    rings: Rings,
    pitch: ArrayLike | None,
    weights: ArrayLike | None,
    tolerance: float | None,
    options: dict[str, Any],
    *,
    is_doubtful: bool = False,
) -> Task[Roof]:
    """The long way to a roof. `options` holds all the other arguments of `build_roof`."""
    outline = read_outline(rings, read_length(tolerance, "tolerance", may_be_zero=True))
    speeds = read_weights(outline, pitch, weights)
    request = _read_request(outline, speeds, options, is_doubtful=is_doubtful)
    footprint = make_footprint(outline, request.marks.keys())
    with reproducible(outline, {"weights": speeds, **options, "tolerance": tolerance}):
        return (yield from styled_roof(footprint, request))


def is_neutral(name: str, value: object) -> bool:
    """Whether the option asks for nothing beyond what pitches, weights and tolerance give."""
    if name not in NEUTRAL:
        return False
    return value is None or (isinstance(value, (str, int, float)) and value in NEUTRAL[name])


def _read_request(
    outline: Outline, weights: list[float], options: dict[str, Any], *, is_doubtful: bool
) -> Request:
    eave, rake, depth = (
        read_length(options[name], name, may_be_zero=True)
        for name in ("overhang", "rake_overhang", "thickness")
    )
    rake = eave if rake is None else rake
    settings = "style", "second_pitch", "break_height", "direction", "orientation"
    return Request(
        read_style(*(options[name] for name in settings)),
        read_marks(outline, weights, options["kinds"], options["profiles"]),
        Trim(eave or 0.0, rake or 0.0, depth or 0.0, bool(options["attached"])),
        read_length(options["max_height"], "max_height"),
        read_length(options["ridge_height"], "ridge_height"),
        read_method(options["method"], options["algorithm"]),
        is_doubtful,
    )


@contextmanager
def reproducible(outline: Outline, options: dict[str, object]) -> Iterator[None]:
    """Give any fault of the engine's the call that repeats it."""
    try:
        yield
    except (EngineError, ArithmeticError, AssertionError, LookupError) as error:
        rings = [outline.corners[ring.start : ring.stop].tolist() for ring in outline.rings]
        plain = {
            k: v.tolist() if isinstance(v, np.ndarray | np.generic) else v
            for k, v in options.items()
        }
        given = "".join(f", {k}={v!r}" for k, v in plain.items() if v != DEFAULTS[k])
        cause = error.cause if isinstance(error, EngineError) else f"the engine met {error!r}"
        raise EngineError(cause, f"build_roof({rings}{given})") from error
