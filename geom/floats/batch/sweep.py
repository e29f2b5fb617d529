"""`single/sweep.py` in lock step: in each step, every unfinished footprint handles one event.

Nothing is queued. A step takes the least of the edges' collapse times, and tries the reflex
corners that reach a wall's line before then against every edge.
"""

import numpy as np

from ...arrays.dtypes import Flags, Floats, Indices
from ...arrays.ragged import firsts, neighbours, ranges
from ...tolerances import APART, GRAZE, IN_ORDER, LATE, RIDGE, TURNED
from .footprints import FootprintBatch
from .sides import WallTable

EAVE = -1


class BatchSweep:
    """A footprint of n walls has n − 2 events, each with a node and two slots for new corners.

    Corner c traces the half-edges 2c, upward in the face of `inn`, and 2c + 1, downward in the face
    of `out`. `following` links them round each face, from eave to eave.
    """

    def __init__(self, batch: FootprintBatch, walls: WallTable) -> None:
        self.batch, self.walls = batch, walls
        self.sizes = sizes = np.bincount(walls.owner)
        self.now = np.zeros(len(sizes))

        self.node_counts: Indices = batch.sizes + sizes - 2
        self.first_node = firsts(self.node_counts)
        self.eave_nodes = ranges(self.first_node, batch.sizes)
        self.nodes: Floats = np.zeros((3, self.node_counts.sum()))
        self.nodes[:2, self.eave_nodes] = batch.x, batch.y
        self.wall_sum = np.zeros(self.nodes.shape[1], np.intp)  # of the three walls at a node

        self.first_slot, slots = firsts(3 * sizes), 3 * len(walls.owner)
        self.owner = np.repeat(walls.owner, 3)
        self.inn, self.out, self.before, self.after = np.zeros((4, slots), np.intp)
        self.start, self.end = np.zeros((2, slots), np.intp)  # nodes; 0 is never an end
        self.x, self.y, self.t, self.vx, self.vy = np.zeros((5, slots))
        self.collapse = np.zeros(slots)  # when the edge after the corner vanishes
        self.wake = np.zeros(slots)  # a reflex corner reaches no wall's line before then
        self.is_live = np.zeros(slots, bool)
        self.following = np.full(2 * slots, EAVE)

        before, after = neighbours(sizes)
        corners = ranges(self.first_slot, sizes)
        self._launch(corners, before, np.arange(len(corners)), self.eave_nodes[walls.tail])
        self._link(corners, corners[after], self.t[corners])
        self.first_half = 2 * corners[after]  # of each wall's face

    def run(self) -> None:
        batch, step = self.batch, 0
        while len(live := self._live_corners(step)):
            corners, edges = self._next_events(live)
            owner = self.owner[corners]
            nodes = self.first_node[owner] + batch.sizes[owner] + step
            slots = self.first_slot[owner] + self.sizes[owner] + 2 * step
            is_split = edges >= 0
            rows = (~is_split).nonzero()[0]
            births = self._collapse(corners[rows], nodes[rows], slots[rows])
            collapses = births.shape[1]
            if len(rows := is_split.nonzero()[0]):
                pairs = self._split(corners[rows], edges[rows], nodes[rows], slots[rows])
                births = np.concatenate([births, *pairs], axis=1)
            self._insert(births, collapses)
            step += 1

    def _live_corners(self, step: int) -> Indices:
        live = self.is_live.nonzero()[0]
        is_dropped = (self.batch.is_declined | (self.sizes <= step + 2))[self.owner[live]]
        if not is_dropped.any():
            return live
        self.batch.decline(self.owner[live], is_dropped)
        self.is_live[live[is_dropped]] = False
        return np.asarray(live[~is_dropped])

    def _next_events(self, live: Indices) -> tuple[Indices, Indices]:
        """For each footprint a corner, and the edge that it splits; -1 if its own edge vanishes."""
        owner, times = self.owner[live], self.collapse[live]
        sizes = np.bincount(owner, minlength=len(self.sizes))
        first, active = firsts(sizes), sizes.nonzero()[0]
        horizon = np.zeros(len(sizes))
        horizon[active] = np.minimum.reduceat(times, first[active])
        edges = np.full(len(live), -1)

        if len(awake := (self.wake[live] <= horizon[owner]).nonzero()[0]):
            counts = sizes[owner[awake]]
            rows, tails = awake.repeat(counts), live[ranges(first[owner[awake]], counts)]
            arrivals, whose = self._arrivals(live[awake], counts, self.out[tails]), owner[rows]
            is_due = (arrivals >= (self.now - LATE)[whose]) & (arrivals <= horizon[whose])
            hits = is_due.nonzero()[0]
            hits = hits[self._are_hits(live[rows[hits]], tails[hits], arrivals[hits])]
            np.minimum.at(times, rows[hits], arrivals[hits])
            np.minimum.at(horizon, whose[hits], arrivals[hits])
            hits = hits[arrivals[hits] == times[rows[hits]]]
            edges[rows[hits]] = tails[hits]
            ahead = np.where(arrivals >= (horizon - LATE)[whose], arrivals, np.inf)
            self.wake[live[awake]] = np.minimum.reduceat(ahead, firsts(counts))

        self.now = horizon
        self.batch.is_declined |= ~np.isfinite(horizon)  # only gables are left
        due = (times == horizon[owner]).nonzero()[0]
        is_first = np.ones(len(due), bool)
        is_first[1:] = owner[due[1:]] != owner[due[:-1]]
        return live[due[is_first]], edges[due[is_first]]

    def _arrivals(self, corners: Indices, counts: Indices, wall: Indices) -> Floats:
        """When each corner reaches the lines of its `count` walls from the front; -inf if never."""
        columns = self.x, self.y, self.t, self.vx, self.vy
        x, y, t, vx, vy = (column[corners].repeat(counts) for column in columns)
        walls = self.walls
        nx, ny, weight = walls.nx[wall], walls.ny[wall], walls.weight[wall]
        rate = weight - nx * vx - ny * vy
        time = t + (nx * x + ny * y - walls.offset[wall] - weight * t) / rate
        return np.where(rate > 0, time, -np.inf)

    def _are_hits(self, corner: Indices, tail: Indices, time: Floats) -> Flags:
        """Whether the edges after `tail` are there when the corners arrive on their lines."""
        wall, head = self.out[tail], self.after[tail]
        start, here, end = self._along(np.array([tail, corner, head]), wall, time)
        graze = GRAZE * self.batch.tolerance[self.owner[corner]]
        return np.asarray(
            (wall != self.inn[corner])
            & (wall != self.out[corner])
            & (tail != self.after[corner])
            & (head != self.before[corner])
            & (start - graze < here)
            & (here < end + graze)
        )

    def _collapse(self, tail: Indices, nodes: Indices, slots: Indices) -> Indices:
        """Returns the corners to be inserted."""
        head, following = self.after[tail], self.following
        inn, before = self.inn[tail], self.before[tail]
        out, after = self.out[head], self.after[head]
        is_slower = self._squared_speed(tail) <= self._squared_speed(head)
        self._meet(np.where(is_slower, tail, head), np.where(is_slower, out, inn), nodes)
        self._end(tail, nodes)
        self._end(head, nodes)
        following[2 * head] = 2 * tail + 1

        is_last = before == after  # a triangle
        third = before[is_last]
        self._end(third, nodes[is_last])
        following[2 * tail[is_last]] = 2 * third + 1
        following[2 * third] = 2 * head[is_last] + 1

        rest = (~is_last).nonzero()[0]
        new = slots[rest]
        following[2 * tail[rest]] = 2 * new
        following[2 * new + 1] = 2 * head[rest] + 1
        return np.array([new, before[rest], after[rest], nodes[rest]])

    def _split(self, corner: Indices, tail: Indices, nodes: Indices, slots: Indices) -> Indices:
        """Returns two sets of corners to be inserted."""
        left, right, head = slots, slots + 1, self.after[tail]
        self._meet(corner, self.out[tail], nodes)
        self._end(corner, nodes)
        self.following[2 * corner] = 2 * left
        self.following[2 * left + 1] = 2 * right
        self.following[2 * right + 1] = 2 * corner + 1
        before, after = self.before[corner], self.after[corner]
        return np.array([[left, before, head, nodes], [right, tail, after, nodes]])

    def _meet(self, corner: Indices, wall: Indices, nodes: Indices) -> None:
        """Put the nodes where the corners meet the walls."""
        walls, weight = self.walls, self.walls.weight[wall]
        x, y, t, vx, vy = (column[corner] for column in (self.x, self.y, self.t, self.vx, self.vy))
        rate = weight - walls.nx[wall] * vx - walls.ny[wall] * vy
        age = (walls.gap(wall, x, y) - weight * t) / rate
        for row, values in zip(self.nodes, (x + vx * age, y + vy * age, t + age)):
            row[nodes] = values
        self.wall_sum[nodes] = self.inn[corner] + self.out[corner] + wall

    def _end(self, corner: Indices, nodes: Indices) -> None:
        self.is_live[corner], self.end[corner] = False, nodes

    def _insert(self, births: Indices, collapses: int) -> None:
        """Start corners at nodes, each between two others. The first so many follow a collapse."""
        new, before, after, nodes = births
        inn, out = self.out[before], self.inn[after]
        self._launch(new, inn, out, nodes)
        self.batch.decline(self.owner[new], inn == out)
        tail, head = np.concatenate([before, new]), np.concatenate([new, after])
        now, owner = self.t[new], self.owner[tail]
        length, rate = self._link(tail, head, np.concatenate([now, now]))
        short = (~(length > APART * self.batch.tolerance[owner])).nonzero()[0]
        if len(short):
            may_tie = short % len(new) < collapses
            is_closing = self._are_closing(tail[short], length[short], rate[short], may_tie)
            self.batch.decline(owner[short], ~is_closing)

    def _are_closing(self, tail: Indices, length: Floats, rate: Floats, may_tie: Flags) -> Flags:
        """Whether the rules for ties leave the short edges after these corners alone."""
        inn, wall, out = self.inn[tail], self.out[tail], self.out[self.after[tail]]
        sine, cosine = self.walls.turn(np.array([inn, wall, inn]), np.array([wall, out, out]))
        is_convex = may_tie & (sine[:2] >= -RIDGE).all(axis=0)
        least = np.where(is_convex, -LATE, IN_ORDER * self.batch.tolerance[self.owner[tail]])
        is_in_line = ((abs(sine) <= TURNED) & (cosine > 0)).any(axis=0)
        return np.asarray((length > least) & (rate > TURNED) & ~is_in_line)

    def _launch(self, new: Indices, inn: Indices, out: Indices, nodes: Indices) -> None:
        walls = self.walls
        nx, ny, weight = walls.nx[inn], walls.ny[inn], walls.weight[inn]
        out_nx, out_ny, out_weight = walls.nx[out], walls.ny[out], walls.weight[out]
        sine, cosine = nx * out_ny - ny * out_nx, nx * out_nx + ny * out_ny
        is_sharp, is_even = cosine < 0, weight == out_weight
        slide = np.where(
            is_even & ~is_sharp,
            -weight * sine / (1 + cosine),
            (weight * cosine - out_weight) / np.where(abs(sine) < RIDGE, RIDGE, sine),
        )
        self.batch.decline(self.owner[new], ~(is_sharp | is_even | (abs(sine) > TURNED)))
        self.inn[new], self.out[new], self.start[new] = inn, out, nodes
        self.x[new], self.y[new], self.t[new] = (row[nodes] for row in self.nodes)
        self.vx[new], self.vy[new] = weight * nx + slide * ny, weight * ny - slide * nx
        self.is_live[new], self.wake[new] = True, np.where(sine < -RIDGE, 0.0, np.inf)

    def _link(self, tail: Indices, head: Indices, now: Floats) -> tuple[Floats, Floats]:
        """Returns the lengths of the edges, and how fast they shrink."""
        self.after[tail], self.before[head] = head, tail
        wall, vx, vy = self.out[tail], self.vx, self.vy
        start, end = self._along(np.array([tail, head]), wall, now)
        length = end - start
        nx, ny = self.walls.nx[wall], self.walls.ny[wall]
        rate = (vx[tail] - vx[head]) * ny - (vy[tail] - vy[head]) * nx
        self.collapse[tail] = np.where(rate > 0, now + length / rate, np.inf)
        return length, rate

    def _along(self, corner: Indices, wall: Indices, time: Floats) -> Floats:
        age = np.maximum(time - self.t[corner], 0.0)
        x, y = self.x[corner] + self.vx[corner] * age, self.y[corner] + self.vy[corner] * age
        return np.asarray(x * self.walls.ny[wall] - y * self.walls.nx[wall])

    def _squared_speed(self, corner: Indices) -> Floats:
        vx, vy = self.vx[corner], self.vy[corner]
        return np.asarray(vx * vx + vy * vy)
