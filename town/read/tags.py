"""OpenStreetMap's tags for heights and roofs, read into what to build."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import compress
from math import inf
from typing import Any, Literal, NamedTuple, TypeVar, get_args

from ...geom.choices import OFFERED_STYLES, STYLES
from ...geom.options import OPTIONS, TOWN_OPTIONS
from ..errors import Log, Remark, Source
from . import uses, values
from .values import Colour

Value = TypeVar("Value")
# "pitch" is an angle or a roof's height, "direction" also an orientation, "walls" any height.
Tagged = Literal["style", "pitch", "direction", "walls"]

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
SLAB = 0.2  # metres: the depth of a canopy, or of a flat roof without walls
RIM = 0.002  # metres: stands in for no walls, and keeps a valley from touching the underside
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
        if OFFERED_STYLES[style].slopes == "CURVED":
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
    direction: float | None  # in which water runs off, counter-clockwise from east, in any style
    is_across: bool
    roof_colour: Colour | None
    wall_colour: Colour | None
    tagged: frozenset[Tagged] = frozenset()  # what the tags decided, and not the defaults
    is_outbuilding: bool = False  # a garage, a shed, a carport or the like
    is_part: bool = False  # a `building:part`, or what its parts leave of an outline
    has_walls: bool = True
    slab: float | None = None  # a canopy reaches this far below its eaves, and not to `base`
    is_compass_point: bool = False  # `direction` only names the wall that faces most that way
    ground: float = 0.0  # its height above the sea, which `base`, `eaves` and `top` include

    @property
    def fall(self) -> float | None:
        """The direction, if the style has one."""
        return self.direction if self.style in OPTIONS["direction"].styles else None

    @property
    def wall_top(self) -> float:
        """The highest that the walls can end, since the roof's height may not be known yet."""
        return self.eaves if self.top is None else self.top - (self.roof_height or 0)

    @property
    def underside(self) -> float:
        return self.base if self.slab is None else self.wall_top - self.slab

    @property
    def is_modelled(self) -> bool:
        """A part with a shape of its own is mapped as it is to look, and may cross others."""
        return self.is_part and "style" in self.tagged

    @property
    def has_angle(self) -> bool:
        """Whether `roof:angle` decides how high the roof is."""
        return "pitch" in self.tagged and self.roof_height is None


def read_tags(tags: dict[str, Any], defaults: Defaults, source: Source, log: Log) -> BuildingSpec:
    def read(key: str, reader: Callable[[object], Value]) -> Value | None:
        if key not in tags:
            return None
        try:
            return _read(reader, str(tags[key]))
        except ValueError:
            log.unread.append(Remark(source, f"{key}={str(tags[key])[:60]!r} is not understood"))
            return None

    shape = _style(tags.get("roof:shape"), defaults, source, log)
    angle = read("roof:angle", _angle)
    roof_height = read("roof:height", _height)
    if roof_height is None and angle is None:
        roof_height = STOREY * (read("roof:levels", _levels) or 0) or None
    use = uses.use_of(tags)
    walls = _walls(read, use, defaults, source, log)
    if roof_height is None and walls.top and walls.is_measured:
        roof_height = walls.top - walls.eaves
    if roof_height == 0 or (angle == 0 and roof_height is None):
        shape = "FLAT"
    has_pitch = bool(angle or roof_height)
    style = shape or ("FLAT" if use in uses.CANOPIES and not has_pitch else defaults.style)
    if roof_height is None and walls.top and walls.is_all_roof and not angle:
        roof_height = walls.top - walls.base - RIM
    if style == "SAWTOOTH" and roof_height is None:
        roof_height = min(TOOTH_HEIGHT, ((walls.top or inf) - walls.base) / 2)
    direction, is_across = (
        read("roof:direction", values.bearing),
        read("roof:orientation", _is_across),
    )
    has_direction = direction is not None or is_across is not None
    return BuildingSpec(
        style,
        angle or defaults.pitch_of(style),
        None if style == "FLAT" else roof_height,
        walls.base,
        walls.base + (SLAB if style == "FLAT" else RIM) if walls.is_all_roof else walls.eaves,
        walls.top,
        None if direction is None else 90 - direction,
        bool(is_across),
        read("roof:colour", values.colour),
        read("building:colour", values.colour),
        _tagged(shape is not None, has_pitch, has_direction, walls.is_tagged),
        is_outbuilding=use in uses.OUTBUILDINGS,
        is_part=uses.is_part(tags),
        has_walls=not walls.is_all_roof and use not in uses.CANOPIES,
        slab=SLAB if use in uses.CANOPIES and not walls.is_all_roof else None,
        is_compass_point=direction is not None and values.is_compass_point(tags["roof:direction"]),
    )


class Storeys(NamedTuple):
    """What lies under a roof. Heights are above the ground."""

    base: float
    eaves: float
    top: float | None
    is_tagged: bool
    is_measured: bool  # the eaves are given in metres
    is_all_roof: bool  # the roof begins at `base`


def _walls(
    read: Callable[[str, Callable[[object], float]], float | None],
    use: str,
    defaults: Defaults,
    source: Source,
    log: Log,
) -> Storeys:
    lift, first = read("min_height", _height), read("building:min_level", _levels) or 0
    base = lift or STOREY * first
    if (levels := read("building:levels", _levels)) is None:
        levels = read("levels", _levels) or None  # in a city's own column, 0 is "not known"
    top = read("height", _height) or read("building:height", _height) or None
    if top and top <= base:
        log.unread.append(Remark(source, f"height={top:g} is not above min_height={base:g}"))
        top = None
    if measured := read("wall_height", _height):
        if top and top < base + measured:
            log.unread.append(Remark(source, f"height={top:g} is below the top of the walls"))
            top = None
        return Storeys(base, base + measured, top, True, True, False)
    is_all_roof = levels == first
    if use in uses.CANOPIES:  # it stands on posts, unless the tags say where its underside is
        is_all_roof = bool(lift or (first and levels in (None, first)))
    is_low = use in uses.OUTBUILDINGS or use in uses.CANOPIES
    usual = min(STOREY, defaults.wall_height) if is_low else defaults.wall_height
    has_levels = STOREY * (levels or 0) > base
    eaves = STOREY * (levels or 0) if has_levels else base + usual
    return Storeys(base, eaves, top, bool(top) or has_levels or is_all_roof, False, is_all_roof)


@cache  # so that a town's buildings share a few sets
def _tagged(*are_tagged: bool) -> frozenset[Tagged]:
    return frozenset(compress(get_args(Tagged), are_tagged))


@lru_cache(maxsize=4096)  # a map repeats few values many times
def _read(reader: Callable[[object], Any], text: str) -> Any:
    return reader(text)


def _is_across(value: object) -> bool:
    return bool(["along", "across"].index(values.word(value)))


def _style(shape: object, defaults: Defaults, source: Source, log: Log) -> str | None:
    """None if the tag leaves it to the default."""
    name = values.word(shape) if shape else ""
    if not name or name in SHAPES:
        return SHAPES.get(name)
    style = next((style for part, style in NEAREST.items() if part in name), None)
    reason = f"roof:shape={str(shape)[:60]!r} is built as {style or defaults.style}"
    log.approximated.append(Remark(source, reason))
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
