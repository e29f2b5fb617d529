"""The wavefront of one footprint in floats, with the textbook's edge and split events."""

from heapq import heappop, heappush
from itertools import combinations, count

from ...tolerances import APART, DRAWN, GRAZE, IN_ORDER, LATE, RIDGE, TURNED
from ...wavefront.raw_skeleton import Node
from .kinetic import Declined, Misaligned, MovingCorner, MovingWall


class FloatSweep:
    """Sweeps loops of walls. It adds to `nodes`, and raises `Declined` near a tie."""

    def __init__(self, loops: list[list[MovingWall]], nodes: list[Node], tolerance: float) -> None:
        self.walls = [wall for loop in loops for wall in loop]
        self.nodes, self.tolerance = nodes, tolerance
        self.meeting: dict[int, tuple[MovingWall, ...]] = {}  # the walls at each new node
        self.arcs: list[tuple[MovingCorner, int]] = []  # each corner, and the node where it ended
        self._queue: list[tuple[float, int, int, MovingCorner, MovingCorner | MovingWall]] = []
        self._serial = count()
        self._live = len(self.walls)
        for loop in loops:
            ring = [
                MovingCorner(loop[i - 1], w, w.start, nodes[w.start], next(self._serial))
                for i, w in enumerate(loop)
            ]
            for index, corner in enumerate(ring):
                self._link(ring[index - 1], corner, 0.0)
                self._aim(corner)

    def run(self) -> None:
        queue = self._queue
        while self._live:
            if not queue:
                raise Declined  # only gables are left
            time, _, _, corner, other = heappop(queue)
            if not corner.is_live:
                continue
            if isinstance(other, MovingWall):
                self._split(corner, other, time)
            elif corner.after is other:
                self._collapse(corner, other)

    def _link(
        self, tail: MovingCorner, head: MovingCorner, now: float, may_tie: bool = False
    ) -> bool:
        """Join two corners, and queue the collapse of the edge between them.

        Returns whether the rules for ties leave that edge alone: it is long, or it shrinks and is
        no step. Between convex corners it may have no length, as at the centre of a round wall.
        """
        tail.after, head.before = head, tail
        wall = tail.out
        length = head.along(wall, now) - tail.along(wall, now)
        rate = (tail.vx - head.vx) * wall.ny - (tail.vy - head.vy) * wall.nx
        if rate > 0:
            heappush(self._queue, (now + length / rate, tail.rank, next(self._serial), tail, head))
        if length > APART * self.tolerance:
            return True
        may_tie = may_tie and not tail.is_reflex() and not head.is_reflex()
        return (
            length > (-LATE if may_tie else IN_ORDER * self.tolerance)
            and rate > TURNED
            and not any(
                p.is_in_line(q, TURNED) for p, q in combinations((tail.inn, wall, head.out), 2)
            )
        )

    def _aim(self, corner: MovingCorner) -> None:
        """Queue a reflex corner's arrival on every wall's line, be the wall there or not."""
        if not corner.is_reflex():
            return
        inn, out = corner.inn, corner.out
        x, y, t, vx, vy = corner.x, corner.y, corner.t, corner.vx, corner.vy
        for wall in self.walls:
            rate = wall.weight - wall.nx * vx - wall.ny * vy
            if rate > 0 and wall is not inn and wall is not out:
                age = (wall.nx * x + wall.ny * y - wall.offset - wall.weight * t) / rate
                if age >= -LATE:
                    heappush(self._queue, (t + age, corner.rank, next(self._serial), corner, wall))

    def _collapse(self, tail: MovingCorner, head: MovingCorner) -> None:
        if tail.before is head.after and tail.before.seam:  # only the seam says where they meet
            tail, head = head, tail.before
        if tail.seam and head.seam:
            raise Declined
        # The slower end is the better conditioned, but no corner crosses a plane that it is in.
        is_slower = tail.vx * tail.vx + tail.vy * tail.vy <= head.vx * head.vx + head.vy * head.vy
        if tail.seam or (is_slower and not head.seam):
            place = tail.meets(head.out)
        else:
            place = head.meets(tail.inn)
        node = self._add_node(place, (tail.inn, tail.out, head.out), tail)
        self._end(head, node)
        if tail.before is head.after:
            self._end(tail.before, node)
        else:
            self._insert(tail.before, head.after, node, may_tie=True)

    def _split(self, corner: MovingCorner, wall: MovingWall, time: float) -> None:
        here, graze = corner.along(wall, time), GRAZE * self.tolerance
        for tail in wall.runs:
            head = tail.after
            # On the edge next but one, the corner's arrival is the collapse of the one between.
            if (
                tail.is_live
                and tail is not corner.after
                and head is not corner.before
                and tail.along(wall, time) - graze < here < head.along(wall, time) + graze
            ):
                node = self._add_node(corner.meets(wall), (corner.inn, corner.out, wall), corner)
                self._insert(corner.before, head, node)
                self._insert(tail, corner.after, node)
                return

    def _add_node(
        self, place: Node, walls: tuple[MovingWall, MovingWall, MovingWall], corner: MovingCorner
    ) -> int:
        node = len(self.nodes)
        self.nodes.append(place)
        self.meeting[node] = walls
        self._end(corner, node)
        return node

    def _end(self, corner: MovingCorner, node: int) -> None:
        corner.is_live = False
        corner.inn.following[corner.node] = node
        corner.out.following[node] = corner.node
        self.arcs.append((corner, node))
        if corner.seam:
            self.meeting[node] += (corner.seam,)
        self._live -= 1

    def _insert(
        self, before: MovingCorner, after: MovingCorner, node: int, may_tie: bool = False
    ) -> None:
        """Start a corner at the node, between the walls that leave `before` and reach `after`.

        Where a wing closes between two walls in line, its two reflex corners collide and leave a
        step of no length. The exact engine swallows it, so the walls go on side by side.
        """
        place, step, graze = self.nodes[node], None, GRAZE * self.tolerance
        if before.out.keeps_pace_with(after.out) and after.distance(place) < graze:
            step, after = after, after.after
        elif before.inn.keeps_pace_with(after.inn) and before.distance(place) < graze:
            step, before = before, before.before
        corner = MovingCorner(before.out, after.inn, node, place, next(self._serial))
        if step is not None:
            is_drawn = step.distance(place) < DRAWN * self.tolerance
            if not (is_drawn and corner.inn.is_in_line(corner.out, RIDGE)):
                raise Misaligned
            self._end(step, node)
            self.meeting[node] += (step.inn, step.out)
            nx, ny = corner.out.ny, -corner.out.nx
            corner.seam = MovingWall(-1, node, nx, ny, nx * place[0] + ny * place[1], 0.0)
        if corner.inn is corner.out or not (
            self._link(before, corner, corner.t, may_tie)
            and self._link(corner, after, corner.t, may_tie)
        ):
            raise Declined
        self._aim(corner)
        self._live += 1
