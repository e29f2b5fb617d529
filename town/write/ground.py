"""Where the ground is, as far as the buildings tell."""

from ..buildings import Building


def ground_under(building: Building) -> float:
    return 0.0


def is_on_ground(building: Building) -> bool:
    """A canopy is not, nor a part that begins higher up."""
    return building.floor <= ground_under(building)
