"""What a roof is asked to be."""

from __future__ import annotations

import math
import struct
from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    """Pitch is in degrees and heights are in world units, as in `geom`."""

    pitch: float = 45.0
    ridge_height: float | None = None
    max_height: float | None = None
    individual: bool = False
    ignore_holes: bool = False
    attach: bool = False


def stored_degrees(radians: float) -> float:
    """An operator's angle, as the number that an attribute holds for the same pitch.

    Both are 32-bit, so a plain conversion puts 90° past the vertical, and makes a wall marked 45°
    differ from its neighbour at the default 45°.
    """
    degrees = math.degrees(radians)
    if abs(degrees - round(degrees, 3)) < 1e-5:
        degrees = round(degrees, 3)
    return float(struct.unpack("f", struct.pack("f", degrees))[0])
