"""What a roof is asked to be."""

from __future__ import annotations

import math
import struct
from dataclasses import dataclass

# Files hold these by number, counted from 1: add to the ends only.
STYLES = {
    "HIP": ("Hip", "A slope rises from every wall"),
    "GABLE": ("Gable", "Each wing ends in a vertical wall"),
    "HALF_HIP": ("Half-Hip", "Gables with their tops clipped by a small hip"),
    "DUTCH_GABLE": ("Dutch Gable", "Hips with a small gable on top"),
    "MANSARD": ("Mansard", "A steep slope below a shallow one, on every wall"),
    "GAMBREL": ("Gambrel", "A steep slope below a shallow one, between gables"),
    "SHED": ("Shed", "One slope over the whole footprint"),
    "PYRAMID": ("Pyramid", "Every slope rises to one apex"),
    "DOME": ("Dome", "A curve rises from every wall"),
    "BARREL": ("Barrel", "A curved vault between gables"),
    "FLAT": ("Flat", "One level plane"),
}
ORIENTATIONS = {
    "ALONG": ("Along", "The ridge runs the long way"),
    "ACROSS": ("Across", "The ridge runs the short way"),
}
KINDS = {
    "HIP": ("Hip", "A slope rises from the edge"),
    "GABLE": ("Gable", "A vertical wall rises from the edge"),
    "HALF_HIP": ("Half-Hip", "A gable with its top clipped by a small hip"),
    "DUTCH_GABLE": ("Dutch Gable", "A hip with a small gable on top"),
}
GABLE_KIND = list(KINDS).index("GABLE") + 1
METHODS = {
    "AUTO": ("Automatic", "Leave the choice to Roofwright"),
    "WAVEFRONT": ("Wavefront", "Sweep the walls inward, which holds for every roof"),
    "ENVELOPE": (
        "Envelope",
        "Take the lower envelope of the slabs, for one pitch or a convex plan",
    ),
}


@dataclass(frozen=True)
class Settings:
    """Angles are in degrees, lengths are in world units and None means absent, as in `geom`."""

    style: str = "HIP"
    pitch: float = 45.0
    second_pitch: float | None = None
    break_height: float | None = None
    direction: float | None = None
    orientation: str = "ALONG"
    overhang: float = 0.0
    rake_overhang: float | None = None
    thickness: float = 0.0
    ridge_height: float | None = None
    max_height: float | None = None
    individual: bool = False
    ignore_holes: bool = False
    use_modifiers: bool = True
    method: str = "AUTO"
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
