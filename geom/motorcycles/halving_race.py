"""Vigneron and Yan's algorithm: tentative tracks that never cross, and a stack of targets each.

    start ━━━━━━━━━● ─ ─ ─ ─ ─ ○ · · · · ○ · · · · · · ○ · · · ▶
         confirmed   tentative   the targets: halving points and crossings

A point of a track is named by the time at which the motorcycle is there.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ..exact import Event, Time, earlier
from .cell_filter import Stroke, StrokeMaker
from .cell_race import cells_of
from .cells.partition import Leg, Partition
from .halving_query import HalvingQuery, midpoint
from .motorcycle import Motorcycle, RigidWall
from .race import Crash, Race


@dataclass(eq=False)
class Track:
    confirmed: Time
    targets: list[Time]  # the last is the tentative end; with none the track has no end
    ahead: Iterator[Leg]
    has_destination: bool  # whether the first target is a wall or the end of the fuel
    legs: list[tuple[Leg, Stroke]] = field(default_factory=list)
    first: int = 0  # the legs before this one are confirmed
    drawn: int = 0  # the legs before this one are in their cells
    met: set[Motorcycle | RigidWall] = field(default_factory=set)
    event: Event[Motorcycle | Crash] | None = None


class HalvingRace(Race):
    """Shoots rays through a partition in which the tentative tracks are kept.

    Whenever two tracks touch their crash is predicted. Judging those of one moment together does
    the work of the sets M(p) and the flags Blocked(p) in the paper's Appendix 1.
    """

    def __init__(
        self,
        walls: Sequence[RigidWall],
        right_of_way: bool,
        partition: Partition,
        maker: StrokeMaker,
        halve: HalvingQuery,
    ) -> None:
        super().__init__((), right_of_way)
        self.partition, self.maker, self.halve = partition, maker, halve
        self.cells = cells_of(walls, partition, maker)
        self.tracks: dict[Motorcycle, Track] = {}

    def enter(self, motorcycle: Motorcycle) -> None:
        if self.moves:  # section 4.2: only the midpoint copes with lines that come later
            self.halve = midpoint
        start, empty = motorcycle.start, motorcycle.empty
        targets = [start] if empty is None else [empty, start]
        track = Track(start, targets, self.partition.legs(motorcycle, start), empty is not None)
        track.met.update((motorcycle, *motorcycle.kin))
        self.tracks[motorcycle] = track
        self._retract(motorcycle, track)

    def move(self, motorcycle: Motorcycle) -> None:
        track = self.tracks[motorcycle]
        track.confirmed = track.targets.pop()
        while hit := self._shoot(motorcycle, track):
            crossing, obstacle = hit
            track.met.add(obstacle)
            self.predict(motorcycle, obstacle)
            if isinstance(obstacle, RigidWall):
                track.targets, track.has_destination = [crossing], True
                continue
            self.tracks[obstacle].met.add(motorcycle)
            there = obstacle.arrival(motorcycle.track)
            if there[1]:  # on one line the prediction is all that they need
                self._aim(motorcycle, crossing)
                if obstacle.stop is None and self._aim(obstacle, there):
                    self._retract(obstacle, self.tracks[obstacle])
            if self._ends_before(track, crossing):
                break
        self._retract(motorcycle, track)

    def halt(self, motorcycle: Motorcycle) -> None:
        assert motorcycle.stop is not None
        track = self.tracks[motorcycle]
        track.targets, track.has_destination = [motorcycle.stop], True
        self._retract(motorcycle, track)

    def _aim(self, motorcycle: Motorcycle, crossing: Time) -> bool:
        """Push a crossing and the halving point before it, unless it is reached or a target."""
        track = self.tracks[motorcycle]
        if not earlier(track.confirmed, crossing):
            return False
        if track.targets and not earlier(crossing, track.targets[-1]):
            return False
        track.targets.append(crossing)
        if half := self.halve(motorcycle, track.confirmed, crossing):
            track.targets.append(half)
        return True

    def _ends_before(self, track: Track, time: Time) -> bool:
        return bool(track.targets) and earlier(track.targets[-1], time)

    def _retract(self, motorcycle: Motorcycle, track: Track) -> None:
        """Make the cells and the queue agree with the tentative end."""
        if track.event is not None:
            track.event.item = None
        if track.targets:
            end = track.targets[-1]
            while track.drawn and track.legs[track.drawn - 1][0][1] > end[0] // end[1] + 1:
                track.drawn -= 1
                self.cells[track.legs[track.drawn][0][0]].remove(motorcycle)
            if len(track.targets) > track.has_destination:
                track.event = self.queue.push(end, motorcycle)

    def _shoot(
        self, motorcycle: Motorcycle, track: Track
    ) -> tuple[Time, Motorcycle | RigidWall] | None:
        """Extend the track towards its next target, as far as the first obstacle not yet met."""
        hit, reach = None, track.targets[-1] if track.targets else None
        now, index = track.confirmed[0] // track.confirmed[1], track.first
        while index < len(track.legs) or self._add_leg(motorcycle, track):
            (name, begin, end), stroke = track.legs[index]
            if reach is not None and begin > reach[0] // reach[1] + 1:
                break
            if index == track.first and end is not None and end < now:
                track.first += 1
            else:
                for obstacle in self.cells[name].near(stroke):
                    time = None if obstacle in track.met else self._touch(motorcycle, obstacle)
                    if time is not None and (reach is None or not earlier(reach, time)):
                        hit, reach = (time, obstacle), time
            if index == track.drawn:
                self.cells[name].add(motorcycle, stroke)
                track.drawn += 1
            index += 1
        return hit

    def _add_leg(self, motorcycle: Motorcycle, track: Track) -> bool:
        if leg := next(track.ahead, None):
            track.legs.append((leg, self.maker.leg(motorcycle, leg[1], leg[2])))
        return leg is not None

    def _touch(self, motorcycle: Motorcycle, obstacle: Motorcycle | RigidWall) -> Time | None:
        """When the motorcycle would touch a wall or a tentative track; at once if in line."""
        if isinstance(obstacle, RigidWall):
            return motorcycle.crash_on_wall(obstacle)
        here, confirmed = motorcycle.arrival(obstacle.track), self.tracks[motorcycle].confirmed
        if here[1] == 0:
            return None if here[0] else confirmed
        if earlier(here, confirmed):
            return None
        there = obstacle.arrival(motorcycle.track)
        is_off = earlier(there, obstacle.start) or self._ends_before(self.tracks[obstacle], there)
        return None if is_off else here
