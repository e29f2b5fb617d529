"""How far from each of the exact engine's rules a footprint must stay to be built in floats.

In a footprint scaled to the unit square the tolerance is about 1e-6 and rounding about 1e-16. So
a margin that clears a rule also leaves the order of neighbouring events beyond doubt.
"""

from __future__ import annotations

from ..wavefront.kinetic import PARALLEL
from ..wavefront.ties import REACH

APART = 1.25 * REACH  # tolerances between two points: nearer ones may be swallowed or welded
BENT = 2.5  # tolerances from a corner to the next wall's line: twice what keeps walls distinct
IN_LINE = 2 * PARALLEL  # radians between fronts of unequal speed: at less the slower may win
BAND = 1e-3  # a value within this ratio of a threshold could be on either side of it
SLOWEST, FASTEST = 1e-3, 1e3  # weights, gables aside; beyond them rounding is magnified too much

# Tolerances between one end of an arc and the third plane at its other end.
IN_ORDER = 0.05  # the two events are in the right order
IN_ORDER_BESIDE_GABLES = 1.25  # where the exact engine gives all walls a head start
FIRM = 1 + BAND  # the weld does not slide the lower end up

# Tolerances between points that were drawn as one: far inside the reach of the rules for ties, and
# too little to change the order of events.
DRAWN = IN_ORDER / 10

# Parallel walls close a level ridge all at once. Its corner runs as if they met at this angle,
# which puts the ridge's events in order and has no part in where they are.
RIDGE = 1e-9
LATE = 1e-8  # and so an event may be handled this much after its time


class Declined(Exception):
    """The footprint is too near a tie for floats."""
