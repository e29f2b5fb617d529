"""A chimney's shape: a shaft under a cap."""

import numpy as np

from ..errors import FootprintError
from ..solid.blocks import Block, Roles
from .fitting import Chimney
from .shape import Box, FittingShape, level
from .spot import Spot

CAP, DRIP = 1 / 7, 1 / 10  # of the shaft's shorter side: the cap's thickness, and its overhang
HIGHEST = 1000  # in the site's unit, which is about the size of the buildings


def chimney_shape(chimney: Chimney, spot: Spot) -> FittingShape:
    shaft, size = Box.centred(chimney.width, chimney.depth), min(chimney.width, chimney.depth)
    highest, cap = float(np.nanmax(spot.under(shaft)[1])), shaft.widened(DRIP * size)
    if chimney.height > HIGHEST * spot.host.site.unit:
        raise FootprintError("it is too high beside the building", "make it lower")
    # It rises past the ridge of every slope that it meets, such as an eave above a lean-to.
    top = max(highest, float(spot.slopes(spot.faces_at(cap))[1].max())) + chimney.height
    neck = level(top - CAP * size)
    if not neck.z0 > highest:
        raise FootprintError("its cap is in the roof", "make it higher")
    blocks = (
        Block("FITTING", shaft.ring, None, neck, Roles.all("CHIMNEY")),
        Block("FITTING", cap.ring, neck, level(top), Roles.all("COPING")),
    )
    return FittingShape("chimney", blocks, cap)
