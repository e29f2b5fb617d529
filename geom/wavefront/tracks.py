"""Motorcycle tracks, which keep the unswept area cut into convex cells."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from ..errors import EngineError
from ..exact import GridPoint, Plane, Time
from ..motorcycles.algorithms import make_footprint_race
from ..motorcycles.motorcycle import Motorcycle, RigidWall
from .kinetic import Edge, Vertex


def track_of(corner: Vertex) -> Plane:
    """The vertical plane in which a corner travels, heading as it does."""
    p, q = corner.p, corner.q
    return Plane(-corner.vy, corner.vx, p.w * q.c - q.w * p.c)


def lay_tracks(
    fronts: Sequence[Edge], points: dict[Vertex, GridPoint], algorithm: str
) -> list[Edge]:
    """Splice the motorcycle graph of the reflex corners into the front; return the new edges."""
    corners = [edge.tail for edge in fronts if edge.tail.is_reflex]
    if not corners:
        return []
    motorcycles = _race(fronts, corners, points, algorithm)
    tracks = [Edge(motorcycle.track) for motorcycle in motorcycles]
    crashes: defaultdict[Edge, list[Vertex]] = defaultdict(list)
    for motorcycle, corner, track in zip(motorcycles, corners, tracks):
        if motorcycle.hit is None:
            raise EngineError("a motorcycle left the footprint")
        host = (fronts if isinstance(motorcycle.hit, RigidWall) else tracks)[motorcycle.hit.index]
        crashes[host].append(_connect(corner, track, host))
        track.head.inn = host
        motorcycle.hit = None  # rings of crashes would wait for the cycle collector
    edges = list(tracks)
    for host, ends in crashes.items():
        if ends[1:]:
            line = host.plane
            ends.sort(key=lambda end: Fraction(line.a * end.y - line.b * end.x, end.d))
        edges += [host.insert(end) for end in ends]  # the farthest first
    return edges


def _race(
    fronts: Sequence[Edge], corners: list[Vertex], points: dict[Vertex, GridPoint], algorithm: str
) -> list[Motorcycle]:
    walls = {e: RigidWall(i, points[e.tail], points[e.head]) for i, e in enumerate(fronts)}
    motorcycles = [Motorcycle(i, corner, track_of(corner)) for i, corner in enumerate(corners)]
    for motorcycle, corner in zip(motorcycles, corners):
        motorcycle.kin = walls[corner.inn], walls[corner.out]
    for _ in make_footprint_race(motorcycles, list(walls.values()), algorithm).run():
        pass
    return motorcycles


def shoot(corner: Vertex, now: Time) -> list[Edge]:
    """Give a reflex corner a track across the cell that it faces; return the edges that change.

    The cell is convex but for this corner, so its boundary crosses the track's line once from
    right to left.
    """
    line = track_of(corner)
    edge, vertex = corner.out, corner.out.head
    while _side(vertex, line, now) <= 0:
        if vertex is corner:
            raise EngineError("a track found no way out of its cell")
        edge = _next_in_cell(edge, vertex)
        vertex = edge.opposite(vertex)
    track = Edge(line)
    return [track, edge, edge.insert(_connect(corner, track, edge))]


def _connect(corner: Vertex, track: Edge, host: Edge) -> Vertex:
    end = Vertex(host.plane, track.plane)
    track.tail, track.head = corner, end
    corner.track = end.track = track
    return end


def _side(vertex: Vertex, line: Plane, now: Time) -> int:
    """Positive if the vertex is left of the line now or, being on it, a moment later."""
    rate = line.a * vertex.vx + line.b * vertex.vy
    offset = line.a * vertex.x + line.b * vertex.y - line.c * vertex.d
    return offset * now[1] + rate * now[0] or rate


def _next_in_cell(edge: Edge, vertex: Vertex) -> Edge:
    """Having come along `edge` to `vertex`, the sharpest turn to the left."""
    inn, out, track = vertex.inn, vertex.out, vertex.track
    if track is None:
        return out
    if vertex.is_resting:
        through, stem = inn.plane, track.plane
        leaves_to_the_left = through.a * stem.b - through.b * stem.a > 0
        if leaves_to_the_left != (track.tail is vertex):
            inn, out = out, inn
    return track if edge is inn else out if edge is track else inn
