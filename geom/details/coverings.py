"""The kinds of covering, in metres. Blender imports this when it starts, so it has no numpy.

Files hold each kind by its place in the table: add new ones at the end.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

CrossSection = tuple[tuple[float, float], ...]  # across a tile: shares of its width, and heights


class Covering(NamedTuple):
    label: str
    tooltip: str
    width: float = 0.0  # that one tile covers
    gauge: float = 0.0  # from one course to the next, at most
    step: float = 0.0  # by which a course stands above the one below
    section: CrossSection = ()  # it may reach past 1, to lap over the next tile
    bond: float = 0.0  # of the width: how far each course is shifted against the one below
    is_sheet: bool = False  # metal, which lies flat however worn, under one long cap
    cap_rise: float = 0.035  # of a cap above the tiles; 0 for an angular one


def _jointed(width: float, depth: float, camber: float = 0.0) -> CrossSection:
    """A flat tile, whose edges are bevelled to show the joints."""
    edge = 0.0025 / width
    crown = ((0.5, depth + camber),) if camber else ()
    return (0, 0), (edge, depth), *crown, (1 - edge, depth), (1, 0)


def _curve(height: Callable[[float], float], start: float, end: float, parts: int) -> CrossSection:
    shares = (start + (end - start) * part / parts for part in range(parts + 1))
    return tuple((share, height(share)) for share in shares)


def _ogee(share: float) -> float:
    """A wide pan and a narrow roll, which ends a little above the next pan."""
    return (
        0.022 * (1 - math.cos(math.tau * (0.22 * share + 0.78 * share**2.6 - 0.08))) + 0.01 * share
    )


def _pan_and_cover() -> CrossSection:
    pan = _curve(
        lambda share: 0.028 * (1 - math.sqrt(1 - (share / 0.21 - 1) ** 2 * 0.99)), 0, 0.42, 4
    )
    turns = (math.pi * part / 8 for part in range(9))
    return *pan, *((0.72 - 0.32 * math.cos(turn), 0.026 + 0.05 * math.sin(turn)) for turn in turns)


_SEAM = (0, 0), (0.976, 0), (0.98, 0.03), (0.996, 0.03), (1, 0)
_WAVES = _curve(lambda share: 0.009 * (1 - math.cos(5 * math.tau * share)), 0, 1, 30)

# fmt: off
COVERINGS = {
    "NONE": Covering("None", "Leave the slopes plain"),
    "PLAIN_TILE": Covering("Plain Tile", "Small flat clay tiles with broken joints",
                           0.165, 0.1, 0.014, _jointed(0.165, 0.007, 0.002), 0.5),
    "PANTILE": Covering("Pantile", "Interlocking clay tiles with an S-shaped section",
                        0.3, 0.34, 0.022, _curve(_ogee, 0, 1.04, 12)),
    "BARREL_TILE": Covering("Barrel Tile", "Spanish tiles: half-round covers over pans",
                            0.24, 0.36, 0.018, _pan_and_cover()),
    "SLATE": Covering("Slate", "Thin flat slates with broken joints",
                      0.25, 0.2, 0.008, _jointed(0.25, 0.006), 0.5, cap_rise=0),
    "SHINGLE": Covering("Shingle", "Narrow wooden shingles with staggered joints",
                        0.13, 0.16, 0.013, _jointed(0.13, 0.009), 0.382, cap_rise=0),
    "STANDING_SEAM": Covering("Standing Seam", "Long metal trays with upright seams",
                              0.5, 12.0, 0.001, _SEAM, is_sheet=True, cap_rise=0),
    "CORRUGATED": Covering("Corrugated", "Corrugated metal sheets",
                           0.38, 2.4, 0.004, _WAVES, is_sheet=True, cap_rise=0),
    "CUSTOM": Covering("Custom", "Lay an object of your own as the tile", bond=0.5),
}
# fmt: on
