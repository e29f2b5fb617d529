"""OpenStreetMap's tags for heights and roofs, read into what to build."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, TypeVar

from ...geom.choices import STYLES
from ...geom.options import OPTIONS, TOWN_OPTIONS
from ..errors import Log, Remark, Source
from . import values
from .values import Colour

Value = TypeVar("Value")

# With every separator a colon, as `features` spells them.
KEYS = {
    "name", "id", "height", "building:height", "min:height", "building:levels", "levels",
    "building:min:level", "building:colour", "roof:shape", "roof:height", "roof:angle",
    "roof:levels", "roof:direction", "roof:orientation", "roof:colour",
}  # fmt: skip
SHAPES = {values.word(style): style for style in STYLES} | {  # and OpenStreetMap's names for them
    "gabled": "GABLE", "pitched": "GABLE", "hipped": "HIP", "halfhipped": "HALF_HIP",
    "hippedandgabled": "DUTCH_GABLE", "skillion": "SHED", "leanto": "SHED", "pyramidal": "PYRAMID",
    "cone": "PYRAMID", "round": "BARREL", "sidehipped": "SIDE_HIP", "crossgabled": "CROSS_GABLE",
    "sidehalfhipped": "SIDE_HALF_HIP",
}  # fmt: skip
# A shape that we lack takes the style of the first of these that its name holds.
NEAREST = {
    "quadruple": "MANSARD", "doublesaltbox": "GAMBREL", "halfhip": "HALF_HIP", "gable": "GABLE",
    "saltbox": "SALTBOX", "hip": "HIP", "onion": "DOME", "dome": "DOME", "round": "BARREL",
    "sawtooth": "SAWTOOTH", "skillion": "SHED", "butterfly": "BUTTERFLY", "conic": "PYRAMID",
}  # fmt: skip
STOREY = 3.0  # metres
TALLEST = 2000.0
TOOTH_HEIGHT = 2.5  # metres: of a sawtooth, which would otherwise grow with its hall
# The default pitch at most.
GENTLEST = {"SHED": 15.0, "MANSARD": 25.0, "GAMBREL": 25.0, "BUTTERFLY": 15.0, "SAWTOOTH": 25.0}
ROUND = 45.0  # the pitch at which a dome or a barrel is a circle


@dataclass(frozen=True)
class Defaults:
    """For what a building's tags do not say. Angles are in degrees, lengths in metres."""

    style: str = "HIP"
    pitch: float | None = None  # None: 35°, or what suits the style
    wall_height: float = 6.0
    lengths: dict[str, float] = field(default_factory=lambda: dict.fromkeys(TOWN_OPTIONS, 0.0))

    def pitch_of(self, style: str) -> float:
        if self.pitch is not None and style == self.style:
            return self.pitch
        if STYLES[style].slopes == "CURVED":
            return ROUND
        return min(self.pitch or 35.0, GENTLEST.get(style, 90.0))


@dataclass(frozen=True)
class BuildingSpec:
    style: str
    pitch: float
    roof_height: float | None
    base: float
    eaves: float  # the height of the wall tops, unless `top` decides it
    top: float | None
    direction: float | None  # in which water runs off, counter-clockwise from east, if it has one
    is_across: bool
    roof_colour: Colour | None
    wall_colour: Colour | None


def read_tags(tags: dict[str, Any], defaults: Defaults, source: Source, log: Log) -> BuildingSpec:
    def read(key: str, reader: Callable[[object], Value]) -> Value | None:
        try:
            return _read(reader, str(tags[key])) if key in tags else None
        except ValueError:
            name = key.replace("min:", "min_")
            log.unread.append(Remark(source, f"{name}={str(tags[key])[:60]!r} is not understood"))
            return None

    style = _style(tags.get("roof:shape"), defaults, source, log)
    angle = read("roof:angle", _angle)
    roof_height = read("roof:height", _height)
    if roof_height is None and angle is None:
        roof_height = STOREY * (read("roof:levels", _levels) or 0) or None
    if roof_height == 0 or (angle == 0 and roof_height is None):
        style = "FLAT"
    base = read("min:height", _height) or STOREY * (read("building:min:level", _levels) or 0)
    levels = read("building:levels", _levels) or read("levels", _levels) or 0
    top = read("height", _height) or read("building:height", _height)
    if top and top <= base:
        log.unread.append(Remark(source, f"height={top:g} is not above min_height={base:g}"))
        top = None
    if style == "SAWTOOTH" and roof_height is None:
        roof_height = min(TOOTH_HEIGHT, (top - base) / 2) if top else TOOTH_HEIGHT
    direction = read("roof:direction", values.bearing)
    return BuildingSpec(
        style,
        angle or defaults.pitch_of(style),
        None if style == "FLAT" else roof_height,
        base,
        STOREY * levels if STOREY * levels > base else base + defaults.wall_height,
        top or None,
        None if direction is None or style not in OPTIONS["direction"].styles else 90 - direction,
        bool(read("roof:orientation", _is_across)),
        read("roof:colour", values.colour),
        read("building:colour", values.colour),
    )


@lru_cache(maxsize=4096)  # a map repeats few values many times
def _read(reader: Callable[[object], Any], text: str) -> Any:
    return reader(text)


def _is_across(value: object) -> bool:
    return bool(["along", "across"].index(values.word(value)))


def _style(shape: object, defaults: Defaults, source: Source, log: Log) -> str:
    name = values.word(shape or "")
    if not name or name in SHAPES:
        return SHAPES.get(name, defaults.style)
    style = next((style for part, style in NEAREST.items() if part in name), defaults.style)
    log.approximated.append(Remark(source, f"roof:shape={str(shape)[:60]!r} is built as {style}"))
    return style


def _within(reader: Callable[[object], float], most: float) -> Callable[[object], float]:
    def read(value: object) -> float:
        found = reader(value)
        if not (found == 0 or 0.01 <= found <= most):
            raise ValueError
        return found

    return read


_angle = _within(values.degrees, 89)
_height = _within(values.length, TALLEST)
_levels = _within(values.number, TALLEST / STOREY)
