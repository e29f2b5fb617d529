"""What goes wrong with a whole file, and what is set aside within one."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

# The lists of remarks in a log, in the report's order.
KINDS = ("failed", "ignored", "skipped", "replaced", "unread", "approximated")


class MapError(ValueError):
    """A file that cannot be used. The message names the cause and, if there is one, the line."""


class ClusterError(Exception):
    """The message says what went wrong with a scheduler or its workers."""


@dataclass(frozen=True)
class Source:
    """Which feature of the file something comes from."""

    number: int  # counted from 1
    line: int | None  # None in a format without lines
    name: str

    @property
    def place(self) -> str:
        return f"on line {self.line}" if self.line else f"in feature {self.number}"


@dataclass(frozen=True)
class Remark:
    source: Source
    reason: str
    detail: str = ""  # for the report alone, such as the call that repeats a fault of the engine

    @property
    def cause(self) -> str:
        """The reason without its place."""
        return self.reason.split(" near ")[0]


@dataclass
class Log:
    failed: list[Remark] = field(default_factory=list)  # should have been buildings
    ignored: list[Remark] = field(default_factory=list)  # points, lines and null geometry
    skipped: list[Remark] = field(default_factory=list)  # polygons that are no buildings
    replaced: list[Remark] = field(default_factory=list)  # outlines that gave way to their parts
    unread: list[Remark] = field(default_factory=list)  # tags whose values made no sense
    approximated: list[Remark] = field(default_factory=list)  # roofs in the nearest style
    notes: list[str] = field(default_factory=list)  # what was assumed of the whole file

    def remarks(self, kind: str) -> list[Remark]:
        """Those of one of `KINDS`, in the file's order."""
        return sorted(getattr(self, kind), key=lambda remark: remark.source.number)

    def tally(self) -> LogTally:
        counts = Counter({kind: len(getattr(self, kind)) for kind in KINDS})
        causes = Counter(remark.cause for remark in self.failed)
        return LogTally(counts, causes, tuple(self.notes))

    def summary(self, built: int) -> str:
        return self.tally().summary(built)


@dataclass(frozen=True)
class LogTally:
    """What a summary needs of a log."""

    counts: Counter[str]  # of each of `KINDS`
    causes: Counter[str]  # of the failures
    notes: tuple[str, ...]

    def summary(self, built: int) -> str:
        parts = [counted(built, "building")]
        if self.causes:
            [(cause, _)] = self.causes.most_common(1)
            parts.append(f"{self.counts['failed']:,} failed (most often: {cause})")
        for kind, noun, fate in (
            ("ignored", "feature", "without a polygon skipped"),
            ("skipped", "polygon", "skipped as no building or underground"),
            ("replaced", "outline", "replaced by parts"),
            ("approximated", "roof", "in the nearest style"),
            ("unread", "tag", "not understood"),
        ):
            if self.counts[kind]:
                parts.append(f"{counted(self.counts[kind], noun)} {fate}")
        return ". ".join([", ".join(parts), *self.notes])


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
