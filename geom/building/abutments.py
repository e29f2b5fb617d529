"""Decide which stretches of a outline lose their slope to what stands against them."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..planar.predicates import left_normal, turn
from ..styles.notches import Loops, Stretch
from ..tolerances import ASKEW

MOST = 1 / 2  # of a wall: if so much of it is against another part, all of it is a gable
CRICKET = 1 / 4  # of a wall: behind a narrower part that has no roof, the slope runs on


class Neighbours(NamedTuple):
    """The tiers that a outline's roof takes notice of, by their ranks."""

    hosts: set[int]  # higher ones, which it abuts
    parties: set[int]  # those of other buildings with which it shares a party wall
    obstacles: set[int]  # the hosts that have no roof


class SharedWall(NamedTuple):
    """A stretch that becomes a gable."""

    across: int  # the rank of the tier that it is against
    is_abutment: bool  # or else it is a party wall
    is_whole: bool  # whether all of its wall does
    is_partly_free: bool  # whether some of that wall stands in the open


def shared_walls(outline: Loops, neighbours: Neighbours) -> dict[Stretch, SharedWall]:
    hosts, against = neighbours.hosts, neighbours.hosts | neighbours.parties
    found: dict[Stretch, SharedWall] = {}
    for wall in (wall for loop in outline for wall in _walls(loop)):
        touching = [stretch for stretch in wall if stretch.across in against]
        if not touching:
            continue
        length, longest = sum(map(_length, wall)), max(touching, key=_length)
        assert longest.across is not None
        share = sum(map(_length, touching)) / length
        # A slope that is buried deeply enough in the higher part never drains against it.
        across = max(turn(*longest[:2], s.start) for s in outline[0]) / _length(longest)
        if share >= MOST - ASKEW and longest.depth < min(length, across) / 2:
            shared = SharedWall(longest.across, longest.across in hosts, True, touching != wall)
            found |= dict.fromkeys(wall, shared)
            continue
        for stretch in (stretch for stretch in touching if not stretch.depth):
            assert stretch.across is not None
            if stretch.across not in neighbours.obstacles or share >= CRICKET:
                found[stretch] = SharedWall(stretch.across, stretch.across in hosts, False, False)
    return found


def _walls(loop: list[Stretch]) -> Iterator[list[Stretch]]:
    normals = [left_normal(*stretch[:2]) for stretch in loop]
    bends = [i for i, n in enumerate(normals) if math.dist(n, normals[i - 1]) > ASKEW]
    bends = bends or list(range(len(loop)))
    for start, end in zip(bends, [*bends[1:], bends[0] + len(loop)]):
        yield [loop[i % len(loop)] for i in range(start, end)]


def _length(stretch: Stretch) -> float:
    return math.dist(stretch.start, stretch.end)
