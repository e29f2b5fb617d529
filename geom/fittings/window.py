"""The window in a dormer's front wall."""

import numpy as np

from ..errors import FootprintError
from ..solid.blocks import Block, Roles
from .fitting import Dormer
from .shape import Box, level
from .spot import Spot

PIER = 1 / 7  # of the dormer's width: the wall on either side
MARGIN = 1 / 12  # of its height: the wall over the window, and under it
LOWEST = 1 / 5  # of its height: the least that is left for the window
FRAME, PANE = (0.3, 0.7), (0.45, 0.55)  # of the wall's thickness: how deep in it they lie
BAR = 1 / 14  # of the window's shorter side: the width of the frame
LIGHT = 0.7  # of its height: the width of a light, which is a pane between two mullions
MOST_LIGHTS = 12


def window_blocks(dormer: Dormer, spot: Spot, wall: float, top: float) -> tuple[list[Block], float]:
    """Also the area of the glass. `top` is the height from which the eave hides the wall.

    Over a solid attic, the opening ends behind the pane.
    """
    if dormer.window == "NONE":
        return [], 0.0
    half, margin = dormer.width * (0.5 - PIER), MARGIN * dormer.height
    recess = Box(-half, half, 0.0, PANE[1] * wall)
    sill, head = float(np.nanmax(spot.under(recess)[1])) + margin, top - margin
    if not head - sill > LOWEST * dormer.height:
        raise FootprintError("the roof covers its window", "make it higher, or move it")
    frame = Roles.all("FRAME")
    opening = recess._replace(back=wall) if spot.is_hollow else recess
    blocks = [Block("OPENING", opening.ring, level(sill), level(head), frame)]
    if dormer.window == "OPEN":
        return blocks, 0.0

    def joinery(left: float, right: float, low: float, high: float, is_pane: bool = False) -> Block:
        box = Box(left, right, *(share * wall for share in (PANE if is_pane else FRAME)))
        roles = Roles.all("GLASS") if is_pane else frame
        return Block("JOINERY", box.ring, level(low), level(high), roles)

    bar = BAR * min(2 * half, head - sill)
    lights = min(max(round(2 * half / (LIGHT * (head - sill))), 1), MOST_LIGHTS)
    mullions = np.linspace(-half, half - bar, lights + 1).tolist()
    blocks += [joinery(left, left + bar, sill, head) for left in mullions]
    blocks += [joinery(-half, half, low, low + bar) for low in (sill, head - bar)]
    blocks.append(joinery(-half, half, sill, head, is_pane=True))
    return blocks, (2 * half - (lights + 1) * bar) * (head - sill - 2 * bar)
