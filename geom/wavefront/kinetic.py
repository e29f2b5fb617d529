"""The parts of the extended wavefront: wall planes, edges and vertices.

──inn──▶ corner ──out──▶ moving Steiner ──▶     the front, with the unswept area below
           │                  │
         track              track
           ▼                  │
──inn──▶ resting Steiner ──out┘                 where one track ends on another
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from ..exact import Event, MovingPoint, Plane
from ..tolerances import PARALLEL
from .raw_skeleton import Slope


@dataclass(eq=False)
class Trial:
    """A front has given way to a slower one, but may yet get its `former` slope back."""

    former: Slope
    since: int
    planes: list[WallPlane] = field(default_factory=list)
    is_open: bool = True


class WallPlane(Plane):
    """The exact plane that some runs of the front ride on; within the tolerance of `slope`."""

    __slots__ = ("corners", "lead", "length", "slope", "trial")

    def __init__(self, a: int, b: int, c: int, w: int, length: int, slope: Slope) -> None:
        self.a, self.b, self.c, self.w = a, b, c, w
        self.length, self.slope = length, slope
        self.corners: dict[Vertex, None] | None = None  # that begin its runs; kept if it is bent
        self.lead = 0  # how far bursts have pushed it ahead
        self.trial: Trial | None = None

    def turn_to(self, other: WallPlane) -> tuple[float, float]:
        """The sine and cosine of the left turn from this plane's front to the other's."""
        ax, ay = self.a / self.length, self.b / self.length
        bx, by = other.a / other.length, other.b / other.length
        return ax * by - ay * bx, ax * bx + ay * by

    def is_in_line(self, other: WallPlane) -> bool:
        sine, cosine = self.turn_to(other)
        return abs(sine) < PARALLEL * cosine


class Edge:
    """A stretch of the front or of a track, from `tail` to `head` along its plane's heading."""

    __slots__ = ("collapse", "head", "is_null", "plane", "tail")
    tail: Vertex
    head: Vertex

    def __init__(self, plane: Plane) -> None:
        self.plane = plane
        self.collapse: Event[Edge | str] | None = None
        self.is_null = False  # its ends coincide for good, as where three tracks meet

    @property
    def wall(self) -> WallPlane:
        assert isinstance(self.plane, WallPlane)
        return self.plane

    def opposite(self, vertex: Vertex) -> Vertex:
        return self.head if self.tail is vertex else self.tail

    def length_and_rate(self) -> tuple[int, int]:
        """Its length at time 0 and the rate at which that falls, both times one positive factor.

        They are read off the tail's distance from the other plane through the head, which takes
        shorter integers than its distance from the head does.
        """
        plane, u, head = self.plane, self.tail, self.head
        end, turns_left = head.q, True
        if end is plane:
            end, turns_left = head.p, False
        elif head.p is not plane:  # a track that ends in a corner
            end = end if plane.a * end.b != end.a * plane.b else head.p
            turns_left = plane.a * end.b > end.a * plane.b
        a, b, d = end.a, end.b, u.d
        if turns_left:
            return a * u.x + b * u.y - end.c * d, end.w * d - a * u.vx - b * u.vy
        return end.c * d - a * u.x - b * u.y, a * u.vx + b * u.vy - end.w * d

    def discard(self) -> None:
        """Let go of its ends, so that no cycle keeps what has left the wavefront in memory."""
        if self.collapse is not None:
            self.collapse.item = None
        del self.tail, self.head

    def insert(self, vertex: Vertex) -> Edge:
        """End this edge at `vertex`, and return the edge that continues it."""
        rest, far = Edge(self.plane), self.head
        rest.head = far
        if far.inn is self:
            far.inn = rest
        else:
            far.track = rest
        vertex.link(self, rest)
        return rest


class Vertex(MovingPoint):
    """Where two planes meet: a corner of the front if it has a `node`, else a Steiner vertex."""

    __slots__ = ("inn", "is_reflex", "node", "out", "p", "q", "track")
    inn: Edge
    out: Edge

    def __init__(self, p: Plane, q: Plane, node: int | None = None) -> None:
        d = p.a * q.b - q.a * p.b
        self.is_reflex = d < 0 and node is not None
        if d < 0:
            p, q, d = q, p, -d
        self.p, self.q, self.d = p, q, d  # `q` turns left from `p`
        self.x, self.y = p.c * q.b - q.c * p.b, p.a * q.c - q.a * p.c
        self.vx, self.vy = p.w * q.b - q.w * p.b, p.a * q.w - q.a * p.w
        self.node = node  # where the arc that it traces began
        self.track: Edge | None = None

    @property
    def is_resting(self) -> bool:
        return self.inn.plane.w == 0

    def link(self, inn: Edge, out: Edge) -> None:
        self.inn, self.out = inn, out
        inn.head = out.tail = self

    def distance(self, place: tuple[int, int], tick: int) -> float:
        x, y = self.near(tick)
        return math.hypot(x - place[0], y - place[1])


def run_from(first: Edge) -> list[Edge]:
    """The edges of the front from `first` on to the next corner."""
    edges = [first]
    while edges[-1].head.node is None:
        edges.append(edges[-1].head.out)
    return edges


def run_to(last: Edge) -> list[Edge]:
    """The edges of the front from the corner before `last` on to it."""
    edges = [last]
    while edges[-1].tail.node is None:
        edges.append(edges[-1].tail.inn)
    return edges[::-1]


def along_front(edge: Edge, forward: bool) -> Iterator[Vertex]:
    """The vertices from one end of `edge` on, up to the first corner that is not straight."""
    plane = edge.wall
    while True:
        vertex = edge.head if forward else edge.tail
        yield vertex
        edge = vertex.out if forward else vertex.inn
        if vertex.node is not None and not plane.is_in_line(edge.wall):
            return


def front_runs(edge: Edge) -> list[list[Edge]]:
    """The straight front through `edge`, as its runs from corner to corner."""
    starts = [*reversed([*along_front(edge, False)]), *[*along_front(edge, True)][:-1]]
    return [run_from(vertex.out) for vertex in starts if vertex.node is not None]
