"""Pair up the loose ends that an event leaves, by their order round its point."""

from functools import cmp_to_key
from typing import NamedTuple

from ..errors import EngineError
from .kinetic import Edge, Vertex

Heading = tuple[int, int]


class End(NamedTuple):
    """One end of an edge."""

    edge: Edge
    is_tail: bool

    def heading(self) -> Heading:
        """The direction in which the edge leaves this end."""
        plane = self.edge.plane
        return (plane.b, -plane.a) if self.is_tail else (-plane.b, plane.a)

    def attach(self, vertex: Vertex) -> None:
        """Make the edge the vertex's track."""
        vertex.track = self.edge
        if self.is_tail:
            self.edge.tail = vertex
        else:
            self.edge.head = vertex


class Sector(NamedTuple):
    """A wedge of unswept area between two fronts, with its tracks in order from `inn` to `out`."""

    inn: Edge
    out: Edge
    tracks: list[End]


def sectors_of(ins: list[Edge], outs: list[Edge], tracks: list[End]) -> list[Sector]:
    if len(ins) == 1 and len(tracks) < 2:
        return [Sector(ins[0], outs[0], tracks)]
    if not ins:
        if tracks:
            raise EngineError("a track outlived its front")
        return []
    ends = [End(edge, False) for edge in ins] + [End(edge, True) for edge in outs] + tracks
    first = ends[0]
    ends.sort(key=lambda end: CLOCKWISE(end.heading()))
    start = ends.index(first)
    sectors = []
    inn: Edge | None = None
    between: list[End] = []
    for end in ends[start:] + ends[:start]:
        is_front = end.edge.plane.w != 0
        if (inn is None) != (is_front and not end.is_tail):
            raise EngineError("fronts overlap")
        if inn is None:
            inn, between = end.edge, []
        elif is_front:
            sectors.append(Sector(inn, end.edge, between))
            inn = None
        else:
            between.append(end)
    return sectors


def _clockwise(first: Heading, second: Heading) -> int:
    (ax, ay), (bx, by) = first, second
    return ((ay or ax) > 0) - ((by or bx) > 0) or ax * by - ay * bx


CLOCKWISE = cmp_to_key(_clockwise)
