"""A chimney's shape: a stack under a cap."""

import numpy as np

from ..solid.blocks import Block, Roles
from .fitting import Chimney
from .shape import Box, FittingShape, level
from .spot import Spot

CAP, DRIP = 1 / 7, 1 / 10  # of the stack's shorter side: the cap's thickness, and its overhang


def chimney_shape(chimney: Chimney, spot: Spot) -> FittingShape:
    stack, size = Box.centred(chimney.width, chimney.depth), min(chimney.width, chimney.depth)
    ridge = np.nanmax(np.append(spot.slope()[1], spot.under(stack)[1]))
    top, cap = float(ridge) + chimney.height, stack.widened(DRIP * size)
    neck = level(top - CAP * size)
    blocks = (
        Block("FITTING", stack.ring, None, neck, Roles.all("CHIMNEY")),
        Block("FITTING", cap.ring, neck, level(top), Roles.all("COPING")),
    )
    return FittingShape("chimney", blocks, cap)
