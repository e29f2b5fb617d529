"""How high the ground is under each polygon, from a column or from its third coordinate."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from math import inf, isnan, nan
from typing import Any, NamedTuple

from ...errors import MapError, counted
from .. import values
from ..lot import Footing
from .keys import GROUND_WORDS, spelt
from .properties import listed

LOWEST, HIGHEST = -450.0, 9000.0  # metres: beyond the Dead Sea and Everest, a value is no height
NO_DATA = {-999.0, -1000.0, 9999.0}  # those of the usual marks that could pass for feet
INLAND = 50.0  # metres: where all other ground is above this, 0 too means "not known"
EAVES = (2.0, 100.0)  # a third coordinate that is mostly this far above the ground is a roof's
LEVEL = r"elev(ation)?|alt(itude)?|height|h(ö|oe)he|hoogte|cota|min(imale?|imum)?|[zhm]|b\d"
# A column's whole name.
GROUND_LEVEL = re.compile(rf"({LEVEL}|:)*({GROUND_WORDS.pattern})({LEVEL}|:)*")
THIRD = ""  # stands for the third coordinate among the columns


class Level(NamedTuple):
    """A height above the sea, as the file gives it."""

    number: float
    unit: float | None = None  # None if the file's system decides it

    def metres(self, unit: float) -> float:
        """NaN if it can be no height."""
        found = self.number * (self.unit or unit)
        return found if LOWEST <= found <= HIGHEST else nan


Levels = dict[str, Level]  # by column


class Elevation:
    """From `COLUMN:UNIT:eaves`, in which each part may be left out."""

    def __init__(self, text: str, option: str) -> None:
        self._option, self._unit, self._is_eaves = option, None, False
        name, *words = text.strip().split(":")
        while words and (word := words[-1].strip().lower()) in (*values.METRES, "eaves"):
            self._unit = values.METRES[word] if word not in ("", "eaves") else self._unit
            self._is_eaves |= word == "eaves"
            words.pop()
        self._asked = self._column = spelt(":".join([name, *words]))
        self._names: dict[str, str] = {}  # how the file spells the columns
        self._least: dict[str, float] = {}  # of each column that has values, leaving out 0
        self._sums: dict[tuple[str, float | None], list[float]] = defaultdict(lambda: [0.0, 0])
        self._votes: Counter[tuple[str, bool]] = Counter()  # is a column below the eaves?
        self._missing, self._file_unit, self._mean = 0, 1.0, 0.0

    @property
    def wants_levels(self) -> bool:
        return self._asked == THIRD

    def meet(self, thirds: Sequence[Any], row: dict[str, Any]) -> Levels:
        """What one polygon says of its ground."""
        found: Levels = {}
        if known := [level for level in map(self._level, thirds) if level]:
            found[THIRD] = min(known, key=lambda level: level.number)  # so that no corner floats
        for key, value in row.items():
            if (column := _column(key, self._asked)) and not (self.wants_levels and self._is_eaves):
                self._names[column] = key
                if level := self._level(value):
                    found[column] = level
        for column, level in found.items():
            if level.number:
                self._least[column] = min(self._least.get(column, inf), level.number)
                total = self._sums[column, level.unit]
                total[:] = total[0] + level.number, total[1] + 1
            else:
                self._least.setdefault(column, inf)
            if column != THIRD and THIRD in found:
                self._votes[column, EAVES[0] < found[THIRD].number - level.number < EAVES[1]] += 1
        return found

    def decide(self, columns: Sequence[str]) -> None:
        """Once all are met. Raises if none has an elevation."""
        votes = self._votes
        if below := [c for c in self._names if votes[c, True] > 2 * votes[c, False]]:
            self._column = max(below, key=lambda column: ("min" in column, votes[column, True]))
        if self._column in self._least:
            return
        known = f"the columns are {listed(columns)}" if columns else "it has no columns"
        if self._column == THIRD:
            cause = f"no polygon has a third coordinate, so name a column with {self._option}"
        elif self._column in self._names:
            cause = f"the column {self._names[self._column]!r} holds no elevation"
        else:
            cause = f"no feature has the column {self._column!r} that {self._option} names"
        raise MapError(f"{cause}; {known}")

    def set_unit(self, unit: float) -> None:
        """That of the file's system, in metres."""
        self._file_unit = unit
        sums = [(u or unit, *total) for (c, u), total in self._sums.items() if c == self._column]
        self._mean = sum(u * total for u, total, _ in sums) / (sum(n for _, _, n in sums) or 1)

    def footing(self, levels: Levels) -> Footing:
        height = levels.get(self._column, Level(nan)).metres(self._file_unit)
        least = self._least.get(self._column, inf) * (self._unit or self._file_unit)
        if not isnan(height) and not (height == 0 and INLAND < least < inf):
            return Footing(height, True, self._is_eaves)
        self._missing += 1
        return Footing(self._mean, False, self._is_eaves)

    def notes(self) -> list[str]:
        notes = []
        if self._column != self._asked:
            notes.append(
                f"The third coordinate lies above the ground that {self._names[self._column]} "
                "gives, as a roof's edge does, so the buildings stand on that column"
            )
        if self._file_unit != 1 and not self._unit:
            notes.append(
                f"Elevations were taken in the coordinates' unit of {self._file_unit:.4g} m; "
                f"if they are in metres, end {self._option} in :m"
            )
        if self._missing:
            notes.append(
                f"No elevation is given for {counted(self._missing, 'polygon')}, so each takes "
                "that of its nearest neighbour, or else the map's mean"
            )
        return notes

    def _level(self, value: Any) -> Level | None:
        try:
            is_number = type(value) in (int, float)
            level = Level(float(value) if is_number else values.number(value), self._unit)
        except (ValueError, OverflowError):
            try:
                level = Level(values.length(value), 1.0)
            except ValueError:
                return None
        is_height = LOWEST <= level.number * (level.unit or 0.3) <= HIGHEST  # in feet, at least
        return level if is_height and level.number not in NO_DATA else None


@lru_cache(maxsize=4096)
def _column(key: str, asked: str) -> str:
    """Its spelling, if it is the one asked for or may stand in for the third coordinate."""
    name = spelt(key)
    is_wanted = name == asked if asked else GROUND_LEVEL.fullmatch(name[:60])
    return name if is_wanted else ""
