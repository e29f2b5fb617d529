"""A skylight's shape: a frame that stands a little above the slope, round a pane."""

import math

from ..errors import FootprintError
from ..solid.blocks import Block, Roles
from ..solid.terrain import Slant
from .fitting import Skylight
from .shape import Box, FittingShape, raised
from .spot import Spot

FRAME = 1 / 12  # of the shorter side: the frame's width, and its height above the slope
PANE = 0.5, 0.7  # of that height: the two sides of the glass


def skylight_shape(skylight: Skylight, spot: Spot) -> FittingShape:
    width, length, secant = skylight.width, skylight.length, math.hypot(1, spot.rise)
    bar = FRAME * min(width, length)
    outer = Box.centred(width, length / secant)
    places, heights = spot.under(outer)
    if not (abs(heights - spot.rise * places.imag) < spot.host.clearance * secant).all():
        raise FootprintError("it does not lie in one slope", "move it, or make it smaller")
    inner = Box.centred(width - 2 * bar, (length - 2 * bar) / secant).ring
    slope, frame = Slant(0.0, spot.rise, 0.0), Roles.all("FRAME")
    low, high, top, sky = (raised(slope, share * bar * secant) for share in (*PANE, 1, 2))
    blocks = (
        Block("FITTING", outer.ring, None, top, frame),
        Block("OPENING", inner, None, sky, frame),
        Block("JOINERY", inner, low if spot.is_hollow else None, high, Roles.all("GLASS")),
    )
    return FittingShape("skylight", blocks, outer, (width - 2 * bar) * (length - 2 * bar))
