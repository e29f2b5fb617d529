"""The settings that the panel and the menus start with. Scripts get the table's defaults.

A setting that still has its starting value follows the plan, the style and the covering.
"""

import math
from collections.abc import Container, Iterable, Mapping
from typing import Any, NamedTuple

from ..units import metres

# In metres:
OVERHANG, THICKNESS = 0.4, 0.15
HOUSE = 5.0  # the width under which these shrink with the plan
WIDEST = 500.0  # no building is wider, so such a plan is drawn in a smaller unit
STOREY, MANSARD_TOP = 3.0, 2.0  # the heights of a mansard's steep and shallow parts

# By style, in degrees:
PITCHES = {"AUTO": 35, "SALTBOX": 40, "BUTTERFLY": 15, "SAWTOOTH": 25}
FLARES = {"PYRAMID": 50}  # it shows once the pitch is steeper, and keeps a spire's eaves up
SEGMENTS = {"DOME": 10, "BARREL": 10}

FEW = 200  # vertices: a wide mesh with more may be a town
STROKE = 1 / 4  # of a text's size: the width that its letters count as
SWITCHES = {"join": True, "match_walls": True}
WITH_COVERING = "ridge_caps", "gutters", "bargeboards"  # these are on if there is one

_suggested: dict[str, Any] = {}  # the starting values that Generate Roof was last given


class Size(NamedTuple):
    """In Blender units."""

    width: float
    metre: float  # as the building is drawn, which may be a model


def size_of(plans: Iterable[Any], scene: Any) -> Size:
    """By the widest plan's box, since a panel has no time to read the footprints."""
    metre = 1 / metres(scene)
    plan = max(plans, key=_width, default=None)
    if plan is None or not 0 < (width := _width(plan)) < math.inf:
        return Size(2 * HOUSE * metre, metre)
    if width > WIDEST * metre and _is_one_building(plan):
        return Size(width, width / (2 * HOUSE))
    return Size(width, min(metre, width / HOUSE))


def starting_values(size: Size, style: str) -> dict[str, float]:
    pitch, break_height, width = PITCHES.get(style, 45), 0.0, size.width / size.metre
    if style == "MANSARD":
        pitch = round(min(max(math.degrees(math.atan2(MANSARD_TOP, width / 2)), 8), 20))
        break_height = STOREY if width > 3.5 * STOREY else 0.0  # a narrower one is low enough
    lengths = {"overhang": OVERHANG, "thickness": THICKNESS, "break_height": break_height}
    return {
        "pitch": math.radians(pitch),
        "flare": math.radians(FLARES.get(style, 0)),
        "segments": SEGMENTS.get(style, 0),
        **{name: sized(length, size) for name, length in lengths.items()},
    }


def sized(length: float, size: Size) -> float:
    """From metres, as a round number."""
    return float(f"{length * size.metre:.2g}")


def switch_on(properties: Any) -> None:
    """For an operator that is started by hand."""
    for name, value in SWITCHES.items():
        if hasattr(properties, name) and not _is_known(properties, name):
            setattr(properties, name, value)


def suggest(properties: Any, size: Size, given: Container[str] = ()) -> None:
    """For the options of Generate Roof, when it is used by hand. Those `given` stay."""
    switch_on(properties)
    values = starting_values(size, properties.style) | _switches(properties.covering)
    unknown = {
        name: getattr(properties, name) for name in values if not _is_known(properties, name)
    }
    _follow(properties, _suggested | unknown, {k: v for k, v in values.items() if k not in given})
    _suggested.update(values)


def keep_values() -> None:
    """The options of Generate Roof have all been chosen, so `suggest` must not change them."""
    _suggested.clear()


def restyle(stored: Any, style: str) -> None:
    """Give a finished roof another style."""
    if stored.plan is not None and (scenes := stored.id_data.users_scene):
        size = size_of([stored.plan], scenes[0])
        _follow(stored, starting_values(size, stored.style), starting_values(size, style))
    stored.style = style


def re_cover(stored: Any, covering: str) -> None:
    """Give a finished roof another covering."""
    _follow(stored, _switches(stored.covering), _switches(covering))
    stored.covering = covering


def _switches(covering: str) -> dict[str, float]:
    return dict.fromkeys(WITH_COVERING, covering != "NONE")


def _follow(properties: Any, old: Mapping[str, float], new: Mapping[str, float]) -> None:
    for name, value in new.items():
        if name in old and math.isclose(getattr(properties, name), old[name], rel_tol=1e-6):
            setattr(properties, name, value)


def _is_known(properties: Any, name: str) -> bool:
    """Whether it is given, or remembered from the last time."""
    return bool(properties.is_property_set(name, ghost=False))


def _width(plan: Any) -> float:
    if plan.type == "FONT":
        return float(STROKE * plan.data.size * max(map(abs, plan.scale)))
    x, y, z = plan.dimensions
    return float(min(x, y) or min(x + y, z))  # a plan may stand on edge


def _is_one_building(plan: Any) -> bool:
    if plan.type != "MESH":
        return plan.type == "FONT" or len(plan.data.splines) == 1
    vertices, edges, faces = map(len, (plan.data.vertices, plan.data.edges, plan.data.polygons))
    # By Euler's formula, a flat plan gives 1 and a closed body 2.
    return vertices <= FEW and vertices - edges + faces <= (2 if plan.dimensions.z else 1)
