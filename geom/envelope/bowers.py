"""Bowers' divide and conquer: merge the partial roofs of two chains along a splicing path.

A face of a partial roof is its slab below a chain of cuts. Every cut is a true meeting of two
slabs, so the face always contains its final one. Past the last arc of the roof the path may wander,
but what it cuts off there was above the roof anyway.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .lines import bisector, cut, meet, square
from .slab import GROUND, Face, Slab, face_under


class Exit(NamedTuple):
    """Where the path leaves a face: into the face of `third`, or through the fringe."""

    key: int
    third: Slab | None


class PartialFace:
    def __init__(self, slab: Slab) -> None:
        self.slab = slab
        self.keys = [slab.breaks[0], slab.breaks[-1]]
        self.cuts: list[Slab | None] = [None, None]  # from each key on; None is open to infinity

    def splice(self, low: int, high: int, other: Slab) -> None:
        if low < high:
            first, last = bisect_left(self.keys, low), bisect_right(self.keys, high)
            self.keys[first:last] = low, high
            self.cuts[first:last] = other, self.cuts[last - 1]

    def walk(self, other: Slab, key: int, step: int, is_valley: bool) -> Iterator[int | Exit]:
        """Follow the line of `other` from `key`: the end of each trapezoid, and then the exit."""
        slab, keys = self.slab, self.keys
        floor = self._valley_end(key, step) if is_valley else self._landing(other, key, step)
        index = (bisect_right if step > 0 else bisect_left)(keys, key) - 1
        while 0 <= index < len(keys) - 1:
            third, far = self.cuts[index], keys[index + (step > 0)]
            if third is other:
                floor = Exit(key, None)
            elif third is not None:
                crossing, rises = meet(slab, other, third)
                ahead, climbs = step * (crossing - key), rises == (step > 0)
                if ahead < 0 if climbs else ahead > 0:  # it comes in above this cut
                    floor = Exit(key, None)
                elif climbs and step * crossing <= min(step * far, step * floor.key):
                    floor = Exit(crossing, third)
            if step * floor.key <= step * far:
                break
            yield far
            key, index = far, index + step
        yield floor

    def _valley_end(self, key: int, step: int) -> Exit:
        floors, breaks = self.slab.floors, self.slab.breaks
        index = (bisect_right if step > 0 else bisect_left)(breaks, key, 1, len(floors)) - 1
        third = floors[index + step] if 0 <= index + step < len(floors) else None
        return Exit(breaks[index + (step > 0)], third)

    def _landing(self, other: Slab, key: int, step: int) -> Exit:
        slab = self.slab
        for index, floor in list(enumerate(slab.floors))[::step]:
            far = slab.breaks[index + (step > 0)]
            if step * far > step * key and floor is not other:
                crossing, rises = meet(slab, other, floor)
                if rises != (step > 0) and step * crossing <= step * far:
                    return (
                        Exit(crossing, floor) if step * crossing > step * key else Exit(key, None)
                    )
        return Exit(far, None)


def bowers(loop: Sequence[Slab]) -> dict[Slab, Face]:
    """The faces over a simple polygon, whose slabs are numbered in order."""
    faces = {slab: PartialFace(slab) for slab in loop}

    def roof(first: int, last: int) -> None:
        if first < last:
            middle = (first + last) // 2
            roof(first, middle)
            roof(middle + 1, last)
            _merge(faces, loop[middle], loop[middle + 1], loop[first].index, loop[last].index)

    roof(0, len(loop) - 1)
    return {slab: face_under(slab, list(zip(f.keys, f.cuts))) for slab, f in faces.items()}


def _merge(faces: dict[Slab, PartialFace], inn: Slab, out: Slab, first: int, last: int) -> None:
    """Walk from the gluing vertex, with a face of the first chain and one of the second."""
    third = GROUND
    while True:
        keys = meet(inn, out, third)[0], meet(out, inn, third)[0]
        if not all(s.breaks[0] <= key <= s.breaks[-1] for s, key in zip((inn, out), keys)):
            return
        is_valley = inn.floor_after(keys[0]) is out
        if is_valley and out.floor_before(keys[1]) is not inn:
            return
        step = 1 if is_valley else -1
        walks = (
            faces[inn].walk(out, keys[0], step, is_valley),
            faces[out].walk(inn, keys[1], -step, is_valley),
        )
        ends, entered = _first_exit((inn, out), walks, (step, -step))
        if not is_valley:
            faces[inn].splice(ends[0], keys[0], out)
            faces[out].splice(keys[1], ends[1], inn)
        # The roof is a tree, so a path along it only ever moves outward on both chains.
        if entered is not None and first <= entered.index < inn.index:
            inn, third = entered, inn
        elif entered is not None and out.index < entered.index <= last:
            out, third = entered, out
        else:
            return


def _first_exit(
    slabs: tuple[Slab, Slab], walks: Sequence[Iterator[int | Exit]], steps: tuple[int, int]
) -> tuple[list[int], Slab | None]:
    """Walk in step (Lemma 8), so that neither face is searched far beyond the other's exit."""
    one = 0
    while not isinstance(found := next(walks[one]), Exit):
        one = 1 - one
    two = 1 - one
    ends = {one: found.key, two: _seen_from(slabs[two], slabs[one], found)}
    for rival in walks[two]:
        key = rival.key if isinstance(rival, Exit) else rival
        if steps[two] * key > steps[two] * ends[two]:
            break
        if isinstance(rival, Exit) and (key != ends[two] or found.third is None):
            found, ends = rival, {two: key, one: _seen_from(slabs[one], slabs[two], rival)}
    return [ends[0], ends[1]], found.third


def _seen_from(slab: Slab, other: Slab, way_out: Exit) -> int:
    """The slab's key for the other's exit."""
    key, third = way_out
    across = square(other, key) if third is None else bisector(other, third)
    return cut(slab, bisector(slab, other), across)[0]
