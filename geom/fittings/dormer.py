"""A dormer's shape. It runs back until the roof has buried it. Seen from the side:

      top ┌────────────────────╱─┐
underside └─┬─┬──────────────╱───┤
            │ │    air     ╱  ╱  │
     window ┆ ┆          ╱  ╱    ┆  back
            │ │        ╱  ╱
            │ │      ╱  ╱  The attic wins over the dormer, and the dormer's air over the slope.
       seat ●─┘    ╱  ╱
"""

import math
from itertools import pairwise

import numpy as np

from ..arrays.dtypes import Floats
from ..errors import FootprintError
from ..planar.clip import parted
from ..solid.blocks import Block, Roles
from ..solid.terrain import Slant
from .fitting import Dormer
from .shape import Box, FittingShape, level, lowest, raised
from .spot import Spot
from .window import window_blocks

WALL = 1 / 12  # of the width or of the height, whichever is less: the thickness of the walls
SLAB = 1 / 4, 1  # of that: the least and the greatest thickness of the dormer's roof
COVER = 1 / 8  # of that too: how far under the roof its top lies where it counts as buried
STEEPEST = 80  # degrees
SEGMENTS = 8  # of an arch
COLUMNS, ROWS = 17, 96  # of the grid on which it is compared with the roof
SLAB_ROLES, WALL_ROLES = Roles("COVERING", "SOFFIT", "FASCIA"), Roles("COVERING", "SOFFIT", "WALL")
AIR_ROLES = Roles.all("SOFFIT")
OVERHANG_PAST = "its overhang reaches past the walls", "move it inward, or shorten the overhang"


def dormer_shape(dormer: Dormer, spot: Spot) -> FittingShape:
    if not spot.rise:
        raise FootprintError("the roof is flat there", "move it onto a slope")
    half, overhang = dormer.width / 2, dormer.overhang
    wall = WALL * min(dormer.width, dormer.height)
    spot.check_within(Box(-half, half, 0.0, wall))
    spot.check_within(Box(-half - overhang, half + overhang, 0.0, wall), OVERHANG_PAST)
    slants = _undersides(dormer, spot.rise)
    thickness = min(max(spot.thickness, SLAB[0] * wall), SLAB[1] * wall)
    secant = math.hypot(1, min(slant.steepness for slant in slants))
    lift = thickness * secant if spot.thickness or overhang else 0.0
    tops = tuple(raised(slant, lift + COVER * wall) for slant in slants)
    walls = Box(-half, half, 0.0, _depth(tops, half + overhang, 3 * wall, spot))
    eaves = walls.widened(overhang)._replace(back=walls.back)
    spot.check_within(eaves._replace(front=0.0))
    blocks = [Block("FITTING", r, None, s, WALL_ROLES) for s, r in _patches(slants, walls)]
    if lift:
        slabs = _patches(slants, eaves)
        blocks += [Block("FITTING", r, s, raised(s, lift), SLAB_ROLES) for s, r in slabs]
    if spot.is_hollow:
        room = _patches(slants, walls.widened(-wall))
        blocks += [Block("OPENING", r, None, s, AIR_ROLES) for s, r in room]
    if spot.is_flush:
        blocks += _eave_gap(half, spot)
    top = min(dormer.height, *(slant.height((0.0, -overhang / 2)) for slant in slants))
    window, glazing = window_blocks(dormer, spot, wall, top)
    return FittingShape("dormer", (*blocks, *window), eaves, glazing, tops)


def _undersides(dormer: Dormer, rise: float) -> list[Slant]:
    """The dormer's roof is the lowest of these."""
    style, half, height = dormer.style, dormer.width / 2, dormer.height
    if style == "FLAT":
        return [level(height)]
    own = math.degrees(math.atan(rise))  # a builder matches the slope's pitch, within reason
    usual = {"SHED": min(own / 3, 15), "ARCHED": 55}.get(style, min(max(own, 25), 45))
    if (degrees := dormer.pitch or usual) > STEEPEST:
        raise FootprintError(f"its pitch is {degrees:g}°", f"give one of up to {STEEPEST}°")
    pitch = math.radians(degrees)
    if style == "ARCHED":
        angles, radius = np.linspace(-pitch, pitch, SEGMENTS + 1), half / math.sin(pitch)
        xs, zs = radius * np.sin(angles), height + radius * (np.cos(angles) - math.cos(pitch))
        chords = pairwise(zip(xs.tolist(), zs.tolist()))
        return [Slant(dx := (w - z) / (u - x), 0.0, z - dx * x) for (x, z), (u, w) in chords]
    slope = math.tan(pitch)
    front = [Slant(0.0, slope, height)]
    sides = [Slant(way * slope, 0.0, height + half * slope) for way in (1, -1)]
    return {"GABLE": sides, "HIP": sides + front, "SHED": front}[style]


def _patches(slants: list[Slant], box: Box) -> list[tuple[Slant, tuple[tuple[float, float], ...]]]:
    """The part of the box over which each slant is the lowest."""
    patches = []
    for slant in slants:
        ring = list(box.ring)
        for other in slants:
            if other is not slant:
                line = slant.dx - other.dx, slant.dy - other.dy, slant.z0 - other.z0
                ring, _ = parted(ring, line)
        patches += [(slant, tuple(ring))] if ring else []
    return patches


def _depth(tops: tuple[Slant, ...], half: float, least: float, spot: Spot) -> float:
    """How far back the roof is above the dormer across all its width, without a ridge between."""
    xs = np.linspace(-half, half, COLUMNS)

    def first_buried(depths: Floats) -> float | None:
        places = xs + 1j * depths[:, None]
        heights, own = spot.heights(places), lowest(tops, places)
        climbs = np.diff(heights[:, COLUMNS // 2], prepend=0.0) > -spot.host.clearance
        is_buried = (heights > own - spot.host.clearance).all(axis=1)
        found = depths[is_buried & np.logical_and.accumulate(climbs)]
        return float(found[0]) if len(found) else None

    # Usually the slope that it stands on goes on far enough.
    meetings = [z0 / (spot.rise - dy) for _, dy, z0, _ in tops if spot.rise > dy]
    depth = meetings and first_buried(max(min(meetings), least) * np.array([0.5, 1]))
    furthest = abs(spot.host.surface.table.tails - spot.point).max()
    if depth := depth or first_buried(np.geomspace(least, furthest, ROWS)):
        return depth
    remedy = "make it smaller, or move it down the slope"
    if any(top.steepness for top in tops):
        remedy = f"lower its pitch, {remedy}" if meetings else "lower its pitch"
    raise FootprintError("it does not meet the roof behind it", remedy)


def _eave_gap(half: float, spot: Spot) -> list[Block]:
    """Air in place of the eave in front of it."""
    places, heights = spot.slopes([spot.face])
    if (reach := -places.imag.min()) < spot.host.clearance:
        return []
    # With room to spare, for an overhang that is curved or has a fascia.
    drop = 2 * (spot.thickness * math.hypot(1, spot.rise) + reach) - heights.min()
    gap = Box(-half, half, -1.1 * reach, 0.0)
    return [Block("EAVE_GAP", gap.ring, level(-drop), level(reach), AIR_ROLES)]
