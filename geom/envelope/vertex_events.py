"""Find the meetings of motorcycles that are vertex events. The race gets the others right."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..tolerances import FLUSH
from .collisions import Collision, Walls, open_window
from .lines import RISE
from .meetings import Meeting, distance
from .slab import Slab
from .valley_motorcycle import ValleyMotorcycle

Verdict = tuple[Collision | None, dict[ValleyMotorcycle, Slab]]


class VertexEventFinder:
    """Weighs each meeting only once, as most outlast every change to the graph."""

    def __init__(self) -> None:
        self.verdicts: dict[Meeting, Verdict] = {}

    def collisions(self, meetings: Sequence[Meeting]) -> Iterator[Collision]:
        # One that survives where walls meet in line is only the step between them from then on.
        # Its other wall has no width, or is gone, and must not be given a new valley.
        steps: dict[ValleyMotorcycle, Slab] = {}
        for meeting in meetings:
            if meeting not in self.verdicts:
                self.verdicts[meeting] = _verdict(meeting)
            event, narrow = self.verdicts[meeting]
            for motorcycle, wall in narrow.items():
                steps.setdefault(motorcycle, wall)
            if event and not any(steps.get(m) in (event.launch or ()) for m in event.motorcycles):
                yield event


def _verdict(meeting: Meeting) -> Verdict:
    """The event if it is one; else the narrow wall of each motorcycle that goes on as a step."""
    stops = {miss.motorcycle: miss.stop for miss in meeting}
    survivors = [host for host in dict.fromkeys(m.host for m in meeting) if host not in stops]
    group = sorted([*stops, *survivors], key=lambda motorcycle: cmath.phase(motorcycle.velocity))
    angles = {(a, b): _angle(a, b) for a, b in pairwise([*group, group[0]])}
    launch = next(((b.inn, a.out) for a, b in angles if angles[a, b] > math.pi + FLUSH), None)
    if launch and any(max(map(abs, _leads(m, launch))) < FLUSH for m in survivors):
        return None, {}  # that one is the new corner already
    pierced = ((b.inn, a.out) for a, b in angles if any(_pierces(m, a, b) for m in survivors))
    restored = [launch] if launch else list(pierced)
    if not restored:
        in_line = [pair for pair, angle in angles.items() if abs(angle - math.pi) <= FLUSH]
        return None, {m: wall for a, b in in_line for m, wall in ((a, a.inn), (b, b.out))}
    event = Collision(group, stops, meeting[0].place, restored, launch)
    open_window(event, int(max(distance(meeting[0], miss) for miss in meeting)))
    return event, {}


def _gap(a: ValleyMotorcycle, b: ValleyMotorcycle) -> float:
    return cmath.phase(b.velocity / a.velocity) % math.tau


def _angle(a: ValleyMotorcycle, b: ValleyMotorcycle) -> float:
    """Of the sector between two neighbours: that of their tracks, less what the walls take."""
    return _gap(a, b) - sum(math.asin(min(1.0, 1 / abs(m.velocity))) for m in (a, b))


def _leads(motorcycle: ValleyMotorcycle, walls: Walls) -> list[float]:
    """How fast it draws ahead of each wall, as a share of its speed."""
    v = motorcycle.velocity
    return [((wall.a * v.real + wall.b * v.imag) / RISE - 1) / abs(v) for wall in walls]


def _pierces(motorcycle: ValleyMotorcycle, a: ValleyMotorcycle, b: ValleyMotorcycle) -> bool:
    """Whether it drives into the convex sector of two others, and outruns both their walls."""
    is_inside = (_gap(a, motorcycle) + math.pi) % math.tau <= _gap(a, b)
    return is_inside and min(_leads(motorcycle, (b.inn, a.out))) > FLUSH
