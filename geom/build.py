"""`build_roof`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from numpy.typing import ArrayLike

from .errors import EngineError
from .footprint.outline import Rings, read_outline
from .footprint.pitches import read_length, read_weights
from .footprint.walls import Footprint, make_footprint
from .methods import Method, read_method
from .roof.mesh import Roof, roof_over


def build_roof(
    rings: Rings,
    *,
    pitch: ArrayLike | None = 45.0,
    weights: ArrayLike | None = None,
    max_height: float | None = None,
    ridge_height: float | None = None,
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
    """
    how = read_method(method, algorithm)
    limit = read_length(max_height, "max_height")
    ridge = read_length(ridge_height, "ridge_height")
    footprint = read_footprint(rings, pitch, weights, tolerance)
    with reproducible(footprint, max_height=limit, ridge_height=ridge, tolerance=tolerance):
        if ridge is None:
            return roof_over(footprint, limit, how)
        return _stretched(footprint, ridge, limit, how)


def read_footprint(
    rings: Rings, pitch: ArrayLike | None, weights: ArrayLike | None, tolerance: float | None
) -> Footprint:
    outline = read_outline(rings, read_length(tolerance, "tolerance", may_be_zero=True))
    speeds = read_weights(outline, pitch, weights)
    return make_footprint(outline, [((0.0, weight),) for weight in speeds])


@contextmanager
def reproducible(footprint: Footprint, **options: float | None) -> Iterator[None]:
    """Give any fault of the engine's the call that repeats it."""
    try:
        yield
    except (EngineError, ArithmeticError, AssertionError, LookupError) as error:
        outline = footprint.outline
        rings = [outline.corners[ring.start : ring.stop].tolist() for ring in outline.rings]
        weights = [profile[0][1] for profile in footprint.profiles]
        given = "".join(f", {name}={float(v)!r}" for name, v in options.items() if v is not None)
        cause = error.cause if isinstance(error, EngineError) else f"the engine met {error!r}"
        raise EngineError(cause, f"build_roof({rings}, weights={weights}{given})") from error


def _stretched(footprint: Footprint, ridge: float, limit: float | None, how: Method) -> Roof:
    roof = roof_over(footprint, None, how)
    top = natural = float(roof.vertices[:, 2].max())
    if limit is not None and limit < ridge:
        top = limit / ridge * natural
        roof, ridge = roof_over(footprint, top, how), limit
    vertices = roof.vertices.copy()
    vertices[:, 2] = vertices[:, 2] / top * ridge
    return replace(roof, vertices=vertices)
