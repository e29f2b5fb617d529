"""The table of options for a roof's details, in the manner of `geom/options.py`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..choices import Choice
from ..option_row import row, rows_of
from .coverings import COVERINGS

GUTTER_SHAPES = {
    "HALF_ROUND": Choice("Half-Round", "A half-round gutter with round downpipes"),
    "BOX": Choice("Box", "A box gutter with square downpipes"),
}
EAVES = {
    "PLAIN": Choice("Plain", "Leave the underside of the overhang as it is"),
    "OPEN": Choice("Open", "Show rafter tails under the overhang"),
    "BOXED": Choice("Boxed", "Close the overhang with a level soffit"),
}


# fmt: off
@dataclass(frozen=True)
class DetailOptions:
    """The checked options of `dress_roof`. With the defaults there are no details."""

    covering: str = row(
        "NONE", "CHOICE", "Covering",
        "What is laid on the slopes, with linings in the valleys and flashing at the walls",
        choices={name: Choice(*own[:2]) for name, own in COVERINGS.items()})
    wear: float = row(
        0.3, "SHARE", "Wear", "How much the tilt and the colour vary from tile to tile")
    seed: int = row(1, "COUNT", "Seed", "Choose another pattern of wear", soft_max=64)
    ridge_caps: bool = row(False, "SWITCH", "Ridge Caps", "Cap the ridges and the hips")
    bargeboards: bool = row(False, "SWITCH", "Bargeboards", "Close the rakes with boards")
    gutters: bool = row(False, "SWITCH", "Gutters", "Hang gutters along the eaves")
    gutter_shape: str = row(
        "HALF_ROUND", "CHOICE", "Shape", "The gutters' cross-section", choices=GUTTER_SHAPES)
    downpipes: bool = row(
        True, "SWITCH", "Downpipes", "Lead pipes from the gutters to the foot of the walls")
    eaves: str = row("PLAIN", "CHOICE", "Eaves", "What is under the overhang", choices=EAVES)
    rafters: bool = row(
        False, "SWITCH", "Rafters", "Put rafters under the slopes, and beams under their folds")
    rafter_spacing: float | None = row(
        None, "LENGTH", "Spacing", "From one rafter or rafter tail to the next (0 for 60 cm)",
        soft_max=2, zero="Auto")

    @property
    def has_timbers(self) -> bool:
        return self.rafters or self.eaves == "OPEN"

    @property
    def has_details(self) -> bool:
        switches = self.ridge_caps, self.bargeboards, self.gutters, self.rafters
        return any(switches) or (self.covering, self.eaves) != ("NONE", "PLAIN")
# fmt: on


DETAIL_OPTIONS = rows_of(DetailOptions)


def read_detail_options(given: Mapping[str, Any]) -> DetailOptions:
    """Raises a `FootprintError` that names the option at fault."""
    if unknown := given.keys() - DETAIL_OPTIONS.keys():
        raise TypeError(f"dress_roof() got an unexpected option {min(unknown)!r}")
    rows = ((name, DETAIL_OPTIONS[name], value) for name, value in given.items())
    return DetailOptions(**{name: own.read(name, v) for name, own, v in rows if v is not None})
