"""The parts of a sloped roof, and of one that is a single plane."""

from ..errors import EngineError, FootprintError
from ..footprint.walls import Footprint, boundary_of
from ..planar.offsets import strips, widened
from ..planar.predicates import left_normal
from ..roof.methods import Method
from ..roof.pipeline import exact_roof
from ..tolerances import ALIGNED, OVERLAY_REACH
from .layers import Parts
from .sections import Section
from .surfaces import DraftLookup, Surfaces
from .terrain import Slant, Terrain
from .trim import Trim


def sloped_parts(
    footprint: Footprint,
    covered: Footprint,
    trim: Trim,
    limit: float | None,
    flare: float,
    method: Method,
    drafted: DraftLookup,
) -> Parts:
    """`covered` holds the profiles. Below the wall tops no slope has a weight under `flare`."""
    trim, unit = trim.local(footprint), footprint.outline.unit
    thickness, top = trim.thickness, None if limit is None else limit / unit
    by_profile = {
        profile: Section.of(
            tuple((height / unit, weight) for height, weight in profile),
            trim.overhang,
            trim.rake_overhang,
            flare,
        )
        for profile in set(covered.profiles)
    }
    sections = [by_profile[profile] for profile in covered.profiles]
    surfaces = Surfaces(covered, sections, method, drafted)
    try:
        underside, upper = surfaces.both(thickness, top)
    except FootprintError as error:
        exact_roof(covered, limit, method)  # if the plan itself is at fault, this says where
        raise EngineError(f"in the plan with its overhang, {error.cause}") from error
    widths = [-thickness * (profile[0][1] == 0) for profile in covered.profiles]
    walls = (
        [] if trim.is_attached or not any(widths) else list(strips(boundary_of(footprint), widths))
    )
    return Parts(footprint, covered, underside, upper, trim, walls)


def plane_parts(
    footprint: Footprint, covered: Footprint, trim: Trim, slant: Slant, limit: float | None
) -> Parts:
    """One plane over any outline. `slant` is local, and nowhere below the wall tops."""
    trim, outline, boundary = trim.local(footprint), footprint.outline, boundary_of(covered)
    widths = [trim.overhang] * len(outline.points)
    for loop in boundary:
        for (a, edge), (b, _) in zip(loop, [*loop[1:], loop[0]]):
            x, y = left_normal(a, b)
            if abs(x * slant.dx + y * slant.dy) < ALIGNED * slant.steepness:
                widths[edge] = trim.rake_overhang
    eaves = widened(boundary, widths, OVERLAY_REACH * outline.tolerance)
    size = 2 * max(abs(axis) for loop in eaves for corner in loop for axis in corner.point)
    top = None if limit is None else limit / outline.unit
    underside, upper = _plane(slant, size, top), None
    if top is not None and trim.thickness:
        upper = _plane(slant.lifted(trim.thickness), 2 * size, top + trim.thickness)
    inward = [-trim.thickness * (slant.steepness > 0)] * len(widths)
    walls = [] if trim.is_attached else list(strips(boundary_of(footprint), inward))
    return Parts(footprint, covered, underside, upper, trim, walls, eaves)


def _plane(slant: Slant, size: float, top: float | None) -> Terrain:
    """A square of the plane that reaches `size` from the origin, flat where it would pass `top`."""
    steepness = slant.steepness
    x, y = (slant.dx / steepness, slant.dy / steepness) if steepness else (0.0, 1.0)
    level = (top - slant.z0) / steepness if top is not None and steepness else size
    level = max(-size, min(size, level))
    terrain = Terrain()
    for plane, low, high in ((slant, -size, level), (Slant(0.0, 0.0, top or 0.0), level, size)):
        if low < high:
            corners = (-size, low), (size, low), (size, high), (-size, high)
            terrain.patches.append((plane, [(u * y + v * x, v * y - u * x) for u, v in corners]))
    return terrain
