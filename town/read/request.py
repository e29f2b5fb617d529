"""What the user says about a map file: which of it to read, and what its numbers mean."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from .columns.fields import Field
from .formats.feature import Bounds, Features, MapScan
from .systems import NamedSystem


class MapLibraries:
    """What takes more than numpy. This class has none of it; the command passes one that has."""

    remedy = "convert the file to GeoJSON in longitude and latitude, or use the roofwright command"

    def features(self, kind: str, path: Path, scan: MapScan) -> Features:
        """Of a plain file in this format. Raises ImportError if a library is missing."""
        raise ImportError

    def system(self, name: str) -> NamedSystem | None:
        """None if there is no such system. Raises ImportError if the library is missing."""
        raise ImportError

    def __repr__(self) -> str:
        return f"{type(self).__name__}()"


def as_flag(name: str) -> str:
    return f"--{name}"


NO_LIBRARIES = MapLibraries()


@dataclass(frozen=True)
class MapRequest:
    coordinates: str = "auto"  # one of `SYSTEMS`, or the name of a coordinate system
    fields: Sequence[Field] = ()
    layer: str | None = None
    bbox: Bounds | None = None
    elevation: str | None = None  # a column; "" for the third coordinate, and None for level ground
    keeps_attributes: bool = False  # whether the lots carry their features' properties
    option: Callable[[str], str] = as_flag  # what a message calls the option of this name
    libraries: MapLibraries = field(default=NO_LIBRARIES, compare=False)
