"""What the user says about a map file: which of it to read, and what its numbers mean."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .fields import Field


def as_flag(name: str) -> str:
    return f"--{name}"


@dataclass(frozen=True)
class MapRequest:
    coordinates: str = "auto"  # one of `SYSTEMS`, or the name of a coordinate system
    fields: Sequence[Field] = ()
    layer: str | None = None
    bbox: tuple[float, float, float, float] | None = None  # west, south, east and north
    elevation: str | None = None  # a column; "" for the third coordinate, and None for level ground
    keeps_attributes: bool = False  # whether the lots carry their features' properties
    option: Callable[[str], str] = as_flag  # what a message calls the option of this name
