"""The scene's unit of length."""

from typing import Any


def metres(scene: Any) -> float:
    """The length of one of the scene's units."""
    units = scene.unit_settings
    return 1.0 if units is None or units.system == "NONE" else units.scale_length
