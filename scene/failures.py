"""Why something got no roof, and how to say so in one sentence."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ..town.errors import counted

LISTED = 3  # a status bar has room for no more causes or indices than this
EDITED = "the roof has been edited by hand"
ATTACHED = "a roof is attached already", "undo that, or select the faces for another in Edit Mode"


@dataclass(eq=False)
class Failure(Exception):
    """A footprint, or a whole object, that cannot be roofed."""

    cause: str
    remedy: str
    source: str = ""  # the object's name
    position: Sequence[float] | None = None  # in world space
    culprits: Sequence[int] = ()  # the mesh edges at fault
    faces: Sequence[int] = ()  # the footprint's faces
    loop: Sequence[int] = ()  # or its edges, if it has no faces
    details: str = ""  # for a bug report, when the fault is the engine's

    def __str__(self) -> str:
        place = f'"{self.source}"'
        if len(self.faces):
            place += ", " + _indices("face", self.faces)
        if len(self.culprits):
            place += ", " + _indices("edge", self.culprits)
        if self.position is not None:
            place += ", at " + ", ".join(_coordinate(x) for x in self.position).join("()")
        return f"in {place}, {self.cause}; {self.remedy}"


def summary(
    roofed: int, failures: Sequence[Failure], verb: str = "Roofed", noun: str = "roof"
) -> str:
    """How many footprints failed and why, with the place of the first."""
    if not failures:
        return f"{verb} {counted(roofed, 'footprint')}"
    if not roofed and len(failures) == 1:
        return f"No {noun}: {failures[0]}"
    lead = f"{len(failures):,} of {roofed + len(failures):,} footprints failed"
    if len(failures) == 1:
        return f"{lead}: {failures[0]}"
    causes = Counter(failure.cause for failure in failures).most_common(LISTED)
    tally = [f"{cause}: {count:,}" for cause, count in causes]
    if others := len(failures) - sum(count for _, count in causes):
        tally.append(f"other causes: {others:,}")
    return f"{lead} ({', '.join(tally)}), the first {failures[0]}"


def _indices(noun: str, indices: Sequence[int]) -> str:
    if len(indices) == 1:
        return f"{noun} {indices[0]}"
    words = [str(index) for index in indices[:LISTED]]
    if len(indices) > LISTED:
        words.append(f"{len(indices) - LISTED:,} more")
    return f"{noun}s {', '.join(words[:-1])} and {words[-1]}"


def _coordinate(value: float) -> str:
    return f"{round(value, 4) + 0.0:.4f}".rstrip("0").rstrip(".")  # adding 0 turns -0 into 0
