"""Gutters along the eaves. A point of a section is the complex number x + iy."""

import numpy as np

from ..arrays.dtypes import Floats
from .eaves import EaveTable
from .facets import Facets

# In metres:
RADIUS, METAL = 0.0625, 0.004  # of a gutter, and the thickness that it is given
OUT, DROP = RADIUS + 0.005, 0.025  # of its middle and its rim, from the eave's top edge
SHORT = 3.5  # a gutter that is shorter, as on a dormer, is of the small size

SMALL = 0.7  # of the usual size
# The outside of each shape in radii, from the front of its rim round to the back.
TROUGHS = {
    "HALF_ROUND": np.exp(-1j * np.linspace(0, np.pi, 9)),
    "BOX": np.array([1, 0.8 - 1.3j, -1 - 1.3j, -1]),
}
BEAD = np.array([-1 + 1j, 2 + 1j, 2 - 2j])  # round the front of the rim, in thicknesses


def gutter_sizes(eaves: EaveTable) -> Floats:
    """For each eave, as a share of the usual size. Gutters that join are of one size."""
    return np.where(eaves.chain_lengths[eaves.chains] < SHORT, SMALL, 1.0)


def gutters(eaves: EaveTable, shape: str) -> Facets:
    outside, inside = RADIUS * TROUGHS[shape], (RADIUS - METAL) * TROUGHS[shape]
    section = np.r_[outside[1:], inside[:0:-1], RADIUS + METAL * BEAD, outside[1]]
    section, stop_end = (np.c_[own.real + OUT, own.imag - DROP] for own in (section, outside))
    return eaves.runs.swept(section, stop_end, gutter_sizes(eaves))


def floor_depths(shape: str, offsets: Floats) -> Floats:
    """From the eave down into the metal of a usual gutter, at these offsets from its middle."""
    trough = (RADIUS - METAL / 2) * TROUGHS[shape][::-1]
    return np.asarray(DROP - np.interp(offsets, trough.real, trough.imag))
