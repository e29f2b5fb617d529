"""A chimney's shape: a stack under a cap."""

import numpy as np

from ..errors import FootprintError
from ..solid.blocks import Block, Roles
from .fitting import Chimney
from .shape import Box, FittingShape, level
from .spot import Spot

CAP, DRIP = 1 / 7, 1 / 10  # of the stack's shorter side: the cap's thickness, and its overhang


def chimney_shape(chimney: Chimney, spot: Spot) -> FittingShape:
    stack, size = Box.centred(chimney.width, chimney.depth), min(chimney.width, chimney.depth)
    highest = float(np.nanmax(spot.under(stack)[1]))
    top = max(highest, float(spot.slope()[1].max())) + chimney.height
    neck, cap = level(top - CAP * size), stack.widened(DRIP * size)
    if not neck.z0 > highest:
        raise FootprintError("its cap is in the roof", "make it higher")
    blocks = (
        Block("FITTING", stack.ring, None, neck, Roles.all("CHIMNEY")),
        Block("FITTING", cap.ring, neck, level(top), Roles.all("COPING")),
    )
    return FittingShape("chimney", blocks, cap)
