"""Link directed sides into rings."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable

from .predicates import Point, heading

MeshSide = tuple[int, int]


def trace_loops(sides: Iterable[MeshSide], flat: dict[int, Point]) -> list[list[int]]:
    """Follow the sides, taking the sharpest left turn where there is a choice."""
    leaving: defaultdict[int, list[int]] = defaultdict(list)
    unused = dict.fromkeys(sides)
    for tail, head in unused:
        leaving[tail].append(head)
    loops = []
    for side in list(unused):
        loop = []
        while side in unused:
            del unused[side]
            tail, head = side
            loop.append(tail)
            choices = leaving[head]
            side = head, _leftmost(flat, tail, head, choices) if choices[1:] else choices[0]
        if loop:
            loops.append(loop)
    return loops


def _leftmost(flat: dict[int, Point], tail: int, head: int, choices: list[int]) -> int:
    back = heading(flat[head], flat[tail])
    return min(choices, key=lambda n: (back - heading(flat[head], flat[n])) % math.tau or math.tau)
