"""What goes wrong with a whole file, and what is set aside within one."""

from collections import Counter
from dataclasses import dataclass, field


class MapError(ValueError):
    """A file that cannot be used. The message names the cause and, if there is one, the line."""


@dataclass(frozen=True)
class Source:
    """Which feature of the file something comes from."""

    number: int  # counted from 1
    line: int
    name: str


@dataclass(frozen=True)
class Remark:
    source: Source
    reason: str


@dataclass
class Log:
    failed: list[Remark] = field(default_factory=list)  # should have been buildings
    ignored: list[Remark] = field(default_factory=list)  # points, lines and null geometry
    skipped: list[Remark] = field(default_factory=list)  # polygons that are no buildings
    replaced: list[Remark] = field(default_factory=list)  # outlines that gave way to their parts
    unread: list[Remark] = field(default_factory=list)  # tags whose values made no sense
    approximated: list[Remark] = field(default_factory=list)  # roofs in the nearest style
    notes: list[str] = field(default_factory=list)  # what was assumed of the whole file

    def summary(self, built: int) -> str:
        parts = [counted(built, "building")]
        if self.failed:
            cause, _ = Counter(r.reason.split(" near ")[0] for r in self.failed).most_common(1)[0]
            parts.append(f"{len(self.failed):,} failed (most often: {cause})")
        if self.ignored:
            parts.append(f"{counted(len(self.ignored), 'feature')} without a polygon skipped")
        if self.skipped:
            parts.append(
                f"{counted(len(self.skipped), 'polygon')} skipped as no building or underground"
            )
        if self.replaced:
            parts.append(f"{counted(len(self.replaced), 'outline')} replaced by parts")
        if self.approximated:
            parts.append(f"{counted(len(self.approximated), 'roof')} in the nearest style")
        if self.unread:
            parts.append(f"{counted(len(self.unread), 'tag')} not understood")
        return ". ".join([", ".join(parts), *self.notes])


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
