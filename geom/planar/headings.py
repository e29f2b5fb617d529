"""Places and directions in the plane as complex numbers, one at a time or in arrays.

The products are written out in real numbers. Numpy's complex ones round differently from one array
to the next, and a roof must not depend on the others in its batch.
"""

import cmath
import math
from typing import Any, NamedTuple

import numpy as np


class WallLine(NamedTuple):
    """One line or many, with the footprint on the left."""

    point: Any
    heading: Any

    def beyond(self, point: Any) -> Any:
        return outward(point - self.point, self.heading)

    def meeting(self, other: "WallLine") -> Any:
        distance = other.beyond(self.point) / outward(self.heading, other.heading)
        return self.point - self.heading * distance

    def of(self, rows: Any) -> "WallLine":
        return WallLine(self.point[rows], self.heading[rows])


def along(vector: Any, heading: Any) -> Any:
    return vector.real * heading.real + vector.imag * heading.imag


def outward(vector: Any, heading: Any) -> Any:
    """Its part to the right of `heading`, which is out of the footprint."""
    return vector.real * heading.imag - vector.imag * heading.real


def length_of(vector: Any) -> Any:
    return np.sqrt(along(vector, vector))


def unit(vector: Any) -> Any:
    return vector * (1 / length_of(vector))


def heading_of(direction: float) -> complex:
    """`direction` is in degrees, counter-clockwise from the x axis."""
    return cmath.rect(1, math.radians(direction))


def turn_between(heading: Any, following: Any) -> Any:
    """In degrees; positive at a convex corner."""
    return np.degrees(np.arctan2(outward(heading, following), along(heading, following)))


def rounded(length: Any) -> Any:
    """To four digits, so that noise does not choose between equal walls."""
    step = 10.0 ** (np.floor(np.log10(length)) - 3)
    return np.rint(length / step) * step
