"""The extended wavefront, and the two things that happen to it.

Its cells are convex, so Eder and Held's edge, split, switch, start and multi-split events are all
one event: edges shrink to a point. The other thing is that runs of the front change plane.
"""

from collections.abc import Iterable, Sequence

from ..exact import EventQueue, Time
from .frame import UNIT, Frame
from .kinetic import Edge, Vertex, WallPlane, run_from, run_to
from .raw_skeleton import Arc, RawSkeleton
from .sectors import End, Sector, sectors_of
from .tracks import shoot

Change = tuple[list[Edge], WallPlane]  # a run, and the plane that it goes on in


class Wavefront:
    def __init__(self, frame: Frame, raw: RawSkeleton, edges: Sequence[Edge]) -> None:
        self.frame, self.raw = frame, raw
        self.queue: EventQueue[Edge | str] = EventQueue()
        self.corners: dict[Vertex, None] = {}
        self._stale: dict[Edge, None] = {}  # edges whose ends have changed
        self._born: list[Vertex] = []
        self._untracked: list[Vertex] = []
        self._schedule(edges)
        for edge in edges:
            if edge.tail.node is not None and edge.tail.out is edge:
                self._enlist(edge.tail)

    def collapse(self, edge: Edge, vanishing: set[Edge], now: Time) -> list[Vertex]:
        """Remove `edge` and all else that vanishes at its point; return the new corners."""
        corners, ins, outs, tracks = _cut_out(edge, vanishing)
        sectors = sectors_of(ins, outs, tracks)
        if len(corners) == len(sectors) == 1 and _rides_on(corners[0], sectors[0]):
            self._close(sectors[0], corners[0])  # a switch or a start event: the skeleton sees none
        elif not corners:
            for sector in sectors:
                self._close(sector, None)
        else:
            node = self.add_node(corners[0], now)
            for corner in corners:
                self.end_arc(corner, node)
            for sector in sectors:
                self._join_parallel(sector, node, now)
                self._close(sector, self._corner(sector, node))
        return self._finish(now)

    def change(self, changes: Sequence[Change], tick: int) -> list[Vertex]:
        """Move runs into planes that meet their present ones at `tick`; return the new corners."""
        self._change(changes, {}, (tick, 1))
        return self._finish((tick, 1))

    def add_node(self, corner: Vertex, now: Time) -> int:
        height = now[0] / (now[1] * UNIT) / self.frame.fastest
        self.raw.nodes.append((*corner.position(now, UNIT), height))
        return len(self.raw.nodes) - 1

    def end_arc(self, corner: Vertex, node: int) -> None:
        assert corner.node is not None
        left, right = corner.inn.wall, corner.out.wall
        self.raw.arcs.append(Arc(corner.node, node, left.slope.face, right.slope.face))
        del self.corners[corner]
        if right.corners:
            del right.corners[corner]

    def _enlist(self, corner: Vertex) -> None:
        self.corners[corner] = None
        if (on_plane := corner.out.wall.corners) is not None:
            on_plane[corner] = None

    def _change(self, changes: Sequence[Change], loose: dict[Vertex, int], now: Time) -> None:
        """`loose` holds the vertices that an event has removed already, with that event's node."""
        nodes = dict(loose)
        ends = (end for run, _ in changes for edge in run for end in (edge.tail, edge.head))
        vertices = [vertex for vertex in dict.fromkeys(ends) if vertex not in loose]
        for vertex in vertices:
            if vertex.node is not None:
                nodes[vertex] = self.add_node(vertex, now)
                self.end_arc(vertex, nodes[vertex])
        for run, plane in changes:
            below = run[0].wall.slope.face
            arc = Arc(nodes[run[0].tail], nodes[run[-1].head], plane.slope.face, below)
            self.raw.arcs.append(arc)
            for edge in run:
                edge.plane = plane
        for vertex in vertices:
            track = vertex.track
            sector = Sector(
                vertex.inn, vertex.out, [End(track, track.tail is vertex)] if track else []
            )
            self._close(sector, self._corner(sector, nodes[vertex]) if vertex in nodes else None)

    def _join_parallel(self, sector: Sector, node: int, now: Time) -> None:
        """Two runs of one wall that went on at different speeds meet in a line, not in a corner."""
        p, q = sector.inn.wall, sector.out.wall
        if p is not q and p.a == q.a and p.b == q.b:
            if p.w < q.w:
                self._change([(run_from(sector.out), p)], {sector.out.tail: node}, now)
            else:
                self._change([(run_to(sector.inn), q)], {sector.inn.head: node}, now)

    def _corner(self, sector: Sector, node: int) -> Vertex | None:
        if sector.inn.plane is sector.out.plane:
            return None
        self._born.append(Vertex(sector.inn.plane, sector.out.plane, node))
        return self._born[-1]

    def _close(self, sector: Sector, corner: Vertex | None) -> None:
        """Join a sector's fronts, through the corner and a moving Steiner vertex for each track."""
        inn, out, tracks = sector
        before: list[Vertex] = []
        after: list[Vertex] = []
        if corner is not None:
            corner.track = None
        for end in tracks:
            self._stale[end.edge] = None
            x, y = end.heading()
            side = 1 if corner is None else corner.vx * y - corner.vy * x
            if side == 0 and corner is not None:
                end.attach(corner)
            else:
                steiner = Vertex((inn if side > 0 else out).plane, end.edge.plane)
                end.attach(steiner)
                (before if side > 0 else after).append(steiner)
        chain = before if corner is None else [*before, corner, *after]
        self._stale[inn] = None
        if not chain:
            inn.head, out.head.inn = out.head, inn
            out.discard()
            self._stale.pop(out, None)
            return
        edge = inn
        for vertex in chain:
            ahead = (
                out if vertex is chain[-1] else Edge(out.plane if vertex is corner else edge.plane)
            )
            vertex.link(edge, ahead)
            self._stale[ahead] = None
            edge = ahead
        if corner is not None:
            self._enlist(corner)
            if corner.is_reflex and corner.track is None:
                self._untracked.append(corner)

    def _finish(self, now: Time) -> list[Vertex]:
        for corner in self._untracked:
            self._stale.update(dict.fromkeys(shoot(corner, now)))
        self._schedule(self._stale)
        born = self._born
        self._stale, self._born, self._untracked = {}, [], []
        return born

    def _schedule(self, edges: Iterable[Edge]) -> None:
        """Queue the moment at which each edge's ends meet, if it is shrinking."""
        push = self.queue.push
        for edge in edges:
            if edge.collapse is not None:
                edge.collapse.item = None
            length, rate = time = edge.length_and_rate()
            edge.collapse = push(time, edge) if rate > 0 else None
            edge.is_null = not (rate or length)


def _cut_out(
    edge: Edge, vanishing: set[Edge]
) -> tuple[list[Vertex], list[Edge], list[Edge], list[End]]:
    """Drop the edges that vanish at one point: its corners, and the loose fronts and tracks."""
    vertices = [edge.tail]
    corners, ins, outs, tracks, gone = [], [], [], [], set()
    for vertex in vertices:
        if vertex.node is not None:
            corners.append(vertex)
        for other in (vertex.inn, vertex.out, vertex.track):
            if other is None:
                continue
            if other in vanishing or other.is_null:
                if other not in gone:
                    gone.add(other)
                    if (far := other.opposite(vertex)) not in vertices:
                        vertices.append(far)
            elif other.plane.w == 0:
                tracks.append(End(other, other.tail is vertex))
            elif other is vertex.inn:
                ins.append(other)
            else:
                outs.append(other)
    for other in gone:
        other.discard()
    return corners, ins, outs, tracks


def _rides_on(corner: Vertex, sector: Sector) -> bool:
    return corner.inn.plane is sector.inn.plane and corner.out.plane is sector.out.plane
