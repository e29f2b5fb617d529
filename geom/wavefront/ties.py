"""The rules for events that coincide within the tolerance.

Jitter puts such events in an arbitrary order, and the roof would depend on it. Two rules undo that:

- A front shorter than the reach does not grow. Its neighbour swallows it in a burst of speed, so
  colliding reflex corners leave as one.
- Of two fronts that meet in line the slower wins. The faster one gives way at once, but on trial:
  if the slower one does not outlive the tie, the faster catches up and goes on as before.

Both only change speeds at whole ticks. No predicate is bent, so the wavefront is always valid.
"""

from collections import defaultdict, deque
from dataclasses import dataclass

from ..exact import GridPoint
from ..tolerances import LONGEST_LEAD, REACH, TRIAL
from .extended import Change, Wavefront
from .kinetic import Edge, Trial, Vertex, WallPlane, along_front, front_runs, run_from
from .raw_skeleton import Slope

WAKE = "wake"
BURST = 1 << 24  # grid steps a tick: all other walls as good as stand still meanwhile


@dataclass
class Burst:
    planes: list[WallPlane]
    since: int
    until: int
    is_catching_up: bool
    is_interrupted: bool = False


class Referee:
    """Watches new corners, and changes the speed of one front at a time."""

    def __init__(self, wavefront: Wavefront) -> None:
        self.wavefront, self.frame = wavefront, wavefront.frame
        self.reach = REACH * self.frame.tolerance
        self.meetings: deque[Vertex] = deque()  # corners between fronts in line, of unequal speed
        self.suspects: deque[Vertex] = deque()  # corners beside a short front
        self.trials: deque[tuple[int, Trial]] = deque()
        self.breaks = deque(sorted({s.until for s in wavefront.raw.slopes if s.until is not None}))
        self.burst: Burst | None = None
        self.next_turn = -1
        for tick in self.breaks:
            self._wake(tick)

    def notice(self, corners: list[Vertex], tick: int) -> None:
        """Take note of the corners that an event has made."""
        if self.burst is not None:
            planes = self.burst.planes
            if any(c.inn.plane in planes or c.out.plane in planes for c in corners):
                self.burst.is_interrupted = True
        self._inspect(corners, tick)

    def act(self, tick: int) -> None:
        """Make the one most urgent change of speed, if any is due."""
        burst = self.burst
        is_break = bool(self.breaks) and self.breaks[0] <= tick
        if burst is not None and (burst.is_interrupted or burst.until <= tick or is_break):
            self._end_burst(burst, tick)
        elif is_break:
            self._follow_profiles(tick)
        elif not self._give_way(tick) and burst is None:
            _ = self._end_trial(tick) or self._swallow(tick)

    def _wake(self, tick: int) -> None:
        self.wavefront.queue.push((tick, 1), WAKE)

    def _inspect(self, corners: list[Vertex], tick: int, again: bool = False) -> None:
        for corner in corners:
            if _is_meeting(corner):
                self.meetings.append(corner)
            place = corner.near(tick)
            if self._short_front(corner.inn, corner, place, tick) or self._short_front(
                corner.out, corner, place, tick
            ):
                self.suspects.append(corner)
        is_waiting = self.burst.is_interrupted if self.burst else self.suspects
        if (again or self.meetings or is_waiting) and self.next_turn <= tick:
            self.next_turn = tick + 1
            self._wake(self.next_turn)

    def _apply(self, changes: list[Change], tick: int, inspect: bool = True) -> None:
        corners = self.wavefront.change(changes, tick)
        self._inspect(corners if inspect else [], tick, again=True)

    def _runs_on(self, planes: list[WallPlane]) -> list[list[Edge]]:
        return [run_from(corner.out) for plane in planes for corner in plane.corners or ()]

    def _follow_profiles(self, tick: int) -> None:
        while self.breaks and self.breaks[0] <= tick:
            self.breaks.popleft()
        on_plane, changes, opening = defaultdict(list), [], set()
        for corner in self.wavefront.corners:
            on_plane[corner.out.wall].append(corner)
        for plane, corners in on_plane.items():
            if (slope := plane.slope.at(tick)) is not plane.slope:
                new = self.frame.bend(plane, tick, slope)
                changes += [(run_from(corner.out), new) for corner in corners]
                if plane.slope.is_waiting:
                    opening.add(new)
        # A cross slope sets off with no width, here as at the wall tops, and must not be swallowed.
        born = self.wavefront.change(changes, tick)
        self._inspect([c for c in born if not {c.inn.wall, c.out.wall} & opening], tick, again=True)

    def _give_way(self, tick: int) -> bool:
        while self.meetings:
            corner = self.meetings.popleft()
            if corner not in self.wavefront.corners:
                continue
            runs = front_runs(corner.out)
            slowest = min((run[0].wall.slope for run in runs), key=lambda slope: slope.weight)
            verdict = tick + int(TRIAL * self.frame.tolerance)
            changes = []
            for run in runs:
                old = run[0].wall
                if old.slope.weight > slowest.weight:
                    new = self.frame.bend(old, tick, slowest)
                    new.trial = Trial(_own_slope(old, tick), tick, [new])
                    self.trials.append((verdict, new.trial))
                    changes.append((run, new))
            self._wake(verdict)
            self._apply(changes, tick)
            return True
        return False

    def _end_trial(self, tick: int) -> bool:
        while self.trials and self.trials[0][0] <= tick:
            trial = self.trials[0][1]
            runs = self._runs_on([plane for plane in trial.planes if plane.trial is trial])
            if any(self._reinstate(front_runs(run[0]), trial, tick) for run in runs):
                return True
            for run in runs:
                if self._lasts(run, tick):
                    run[0].wall.slope.has_won = True
            trial.is_open = False
            self.trials.popleft()
        return False

    def _reinstate(self, runs: list[list[Edge]], trial: Trial, tick: int) -> bool:
        """If no slow run of any length is left in this front, speed it up again."""
        lasting = [run for run in runs if self._lasts(run, tick)]
        if not lasting:
            return False
        slowest = min((_own_slope(run[0].wall, tick) for run in lasting), key=lambda s: s.weight)
        gain = slowest.weight - runs[0][0].wall.slope.weight
        if gain <= 0:
            return False
        slopes = [_own_slope(run[0].wall, tick) for run in runs]
        if any(_own_slope(run[0].wall, tick).weight != slowest.weight for run in lasting):
            slowest.has_won = True
        slopes = [slope if slope.weight == slowest.weight else slowest for slope in slopes]
        self.wavefront.raw.is_displaced = True
        lag = gain / self.frame.fastest * (tick - trial.since)
        for plane in self._start_burst(runs, slopes, tick, lag, is_catching_up=True):
            plane.trial = None
        return True

    def _lasts(self, run: list[Edge], tick: int) -> bool:
        return run[0].tail.distance(run[-1].head.near(tick), tick) > self.reach

    def _swallow(self, tick: int) -> bool:
        while self.suspects:
            corner = self.suspects.popleft()
            if corner not in self.wavefront.corners:
                continue
            for edge in (corner.inn, corner.out):
                ends = self._short_front(edge, corner, corner.near(tick), tick)
                if ends and (choice := _front_to_extend(*ends)):
                    runs = front_runs(choice[0])
                    distance = ends[0].distance(ends[1].near(tick), tick) / choice[1]
                    lead = distance + max(run[0].wall.lead for run in runs)
                    if lead < LONGEST_LEAD * self.frame.tolerance:
                        self.suspects.append(corner)
                        slopes = [run[0].wall.slope for run in runs]
                        self._start_burst(runs, slopes, tick, 2 * distance, is_catching_up=False)
                        return True
        return False

    def _short_front(
        self, edge: Edge, corner: Vertex, place: GridPoint, tick: int
    ) -> tuple[Vertex, Vertex] | None:
        """The ends of the straight front through `edge`, if all of it is in reach of the corner."""
        if edge.opposite(corner).distance(place, tick) > self.reach:  # as nearly always
            return None
        ends = []
        for forward in (False, True):
            for vertex in along_front(edge, forward):
                if vertex is not corner and vertex.distance(place, tick) > self.reach:
                    return None
            ends.append(vertex)
        return ends[0], ends[1]

    def _start_burst(
        self,
        runs: list[list[Edge]],
        slopes: list[Slope],
        tick: int,
        distance: float,
        is_catching_up: bool,
    ) -> list[WallPlane]:
        planes = [self.frame.bend(run[0].wall, tick, s, BURST) for run, s in zip(runs, slopes)]
        self.burst = Burst(planes, tick, tick + 2 + int(distance) // BURST, is_catching_up)
        self._wake(self.burst.until)
        self.wavefront.change(list(zip(runs, planes)), tick)
        return planes

    def _end_burst(self, burst: Burst, tick: int) -> None:
        self.burst, changes = None, []
        for plane in burst.planes:
            new = self.frame.bend(plane, tick, plane.slope)
            if not burst.is_catching_up:
                new.lead += (tick - burst.since) * BURST
            changes += [(run, new) for run in self._runs_on([plane])]
        # A burst that achieved nothing is not tried again, or the sweep might never end.
        self._apply(changes, tick, inspect=burst.is_interrupted or burst.is_catching_up)


def _is_meeting(corner: Vertex) -> bool:
    p, q = corner.inn.wall, corner.out.wall
    return p.slope.weight != q.slope.weight and p.is_in_line(q)


def _own_slope(plane: WallPlane, tick: int) -> Slope:
    trial = plane.trial
    return trial.former.at(tick) if trial is not None and trial.is_open else plane.slope


def _front_to_extend(start: Vertex, end: Vertex) -> tuple[Edge, float] | None:
    """Which front best swallows the short one between two corners, and how much a step it does.

    None if the short front is shrinking anyway, or nothing can shorten it.
    """
    before, short, after = start.inn.wall, start.out.wall, end.out.wall
    (sin1, cos1), (sin2, cos2) = before.turn_to(short), end.inn.wall.turn_to(after)
    if sin1 == 0 or sin2 == 0:  # the tip of a corridor that is closing
        return None
    bites = {start.inn: 1 / sin1, start.out: -cos1 / sin1 - cos2 / sin2, end.out: 1 / sin2}
    is_step = before.slope.weight == after.slope.weight and before.is_in_line(after)
    if not is_step and sum(bite * edge.wall.slope.weight for edge, bite in bites.items()) > 0:
        return None
    edge = max(bites, key=lambda edge: bites[edge])
    return (edge, bites[edge]) if bites[edge] > 0 else None
