"""The surface of a stack of layers: tops, bottoms, and upright faces where neighbours differ."""

from __future__ import annotations

import math
from collections import defaultdict
from itertools import combinations, pairwise

from ..planar import left_normal
from ..roof.facets import Facet
from ..roof.patchwork import Patchwork
from ..wavefront.kinetic import PARALLEL
from .layers import FLOOR, Layer, Layers
from .noding import Passes

UP = Facet(-1, (0.0, 1.0), 1.0, 0.0, 0.0)  # sloping faces are laid flat in plan
DOWN = UP._replace(run=-1.0)
MEETING = 4  # tolerances; planes that differ by less, square to themselves, meet


class Step:
    """A border between two different layers, or between a layer and nothing."""

    __slots__ = ("head", "left", "levels", "passes", "right", "tail")

    def __init__(
        self, tail: int, head: int, left: Layer | None, right: Layer | None, passes: Passes
    ) -> None:
        self.tail, self.head, self.left, self.right, self.passes = tail, head, left, right, passes
        self.levels = {*(left[:2] if left else ()), *(right[:2] if right else ())}


class Skin:
    def __init__(self, layers: Layers) -> None:
        self.layers, self.points, self.slants = layers, layers.overlay.points, layers.slants
        self.slack = [MEETING * layers.tolerance * (1 + slant.steepness) for slant in self.slants]
        corners = layers.parts.footprint.outline.points
        self.patchwork = Patchwork([(x, y, 0.0) for x, y in corners], len(corners), {})
        self.planes: dict[int, Facet] = {}  # where each face lies; its facet only lays it flat
        self.fascias: set[int] = set()
        self._faces: dict[tuple[int, ...], int] = {}
        self.columns: dict[int, list[int]] = {}  # the nodes over each point, from the bottom up
        self.rank: dict[tuple[int, int], int] = {}  # where in a point's column a slant passes
        steps = [
            part
            for tail, head, left, right, passes in layers.borders
            if layers.of[left] != layers.of[right]
            for part in self._uncrossed(Step(tail, head, layers.of[left], layers.of[right], passes))
        ]
        self._stack(steps)
        for step in steps:
            self._add_caps(step)
            self._add_uprights(step)
        self._join_fascias()

    def _join_fascias(self) -> None:
        """A board runs on from a slope to its overhang, which are separate segments in plan."""
        patchwork = self.patchwork
        for face in sorted(self.fascias):
            facet = patchwork.facets[face]
            around = (f for side in patchwork.sides[face] for *_, f in patchwork.between(*side))
            for other in sorted(self.fascias.intersection(around) - {face}):
                is_parallel = math.dist(facet.inward, patchwork.facets[other].inward) < PARALLEL
                if is_parallel and patchwork.facets[other].edge == facet.edge:
                    patchwork.relabel(face, other)
                    break

    def _uncrossed(self, step: Step) -> list[Step]:
        """The step in parts along which no two of its planes change places."""
        a, b = self.points[step.tail], self.points[step.head]
        ends = [
            (self.slants[i].height(a), self.slants[i].height(b), self.slack[i]) for i in step.levels
        ]
        shares = set()
        for p, q in combinations(ends, 2):
            first, last = p[0] - q[0], p[1] - q[1]
            if first * last < 0 and min(abs(first), abs(last)) > max(p[2], q[2]):
                shares.add(round(first / (first - last), 9))
        if not shares:
            return [step]
        cuts = [(a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1])) for s in sorted(shares)]
        start = self.layers.overlay.add_points(cuts)
        path = [step.tail, *range(start, start + len(cuts)), step.head]
        return [Step(*ends, step.left, step.right, step.passes) for ends in pairwise(path)]

    def _stack(self, steps: list[Step]) -> None:
        passing: defaultdict[int, set[int]] = defaultdict(set)
        for step in steps:
            passing[step.tail] |= step.levels
            passing[step.head] |= step.levels
        nodes = self.patchwork.nodes
        for index, slants in passing.items():
            point = self.points[index]
            groups: list[list[tuple[float, int]]] = []
            for height, slant in sorted((self.slants[s].height(point), s) for s in slants):
                last, below = groups[-1][-1] if groups else (-math.inf, slant)
                if height - last > max(self.slack[slant], self.slack[below]):
                    groups.append([])
                groups[-1].append((height, slant))
                self.rank[index, slant] = len(groups) - 1
            column = self.columns[index] = []
            for group in groups:
                height, flattest = min(group, key=lambda level: (self.slack[level[1]], level[1]))
                if flattest == FLOOR and index < self.patchwork.corners:
                    column.append(index)
                else:
                    column.append(len(nodes))
                    nodes.append((*point, height))

    def _add_caps(self, step: Step) -> None:
        tops = [layer and layer.top for layer in (step.left, step.right)]
        bottoms = [self._shown_bottom(layer) for layer in (step.right, step.left)]
        for (ahead, back), facet in ((tops, UP), (bottoms, DOWN)):
            if ahead != back:
                self._add_cap(step.tail, step.head, ahead, facet)
                self._add_cap(step.head, step.tail, back, facet)

    def _shown_bottom(self, layer: Layer | None) -> int | None:
        parts = self.layers.parts
        if (
            layer is None
            or not parts.trim.thickness
            or (parts.trim.is_attached and layer.is_inside)
        ):
            return None
        return layer.bottom

    def _add_cap(self, a: int, b: int, slant: int | None, facet: Facet) -> None:
        if slant is not None:
            face = self._faces.setdefault((slant, facet is UP), len(self._faces))
            if face not in self.patchwork.facets:
                self.patchwork.facets[face] = facet._replace(edge=self.slants[slant].edge)
                self.planes[face] = self.slants[slant].facet
            tail, head = self.columns[a][self.rank[a, slant]], self.columns[b][self.rank[b, slant]]
            self.patchwork.add(tail, head, face)

    def _add_uprights(self, step: Step) -> None:
        a, b, left, right = step.tail, step.head, step.left, step.right
        place = {slant: (self.rank[a, slant], self.rank[b, slant]) for slant in step.levels}
        if left and right and all(place[left[i]] == place[right[i]] for i in (0, 1)):
            return

        def fills(layer: Layer | None, level: tuple[int, int]) -> bool:
            return layer is not None and place[layer.bottom] <= level < place[layer.top]

        for low, high in pairwise(sorted(set(place.values()))):
            is_left = fills(left, low)
            solid, other = (left, right) if is_left else (right, left)
            if solid is not None and is_left != fills(right, low):
                face = self._upright(step, is_left, solid, other)
                loop = self.columns[b][low[1] : high[1] + 1]
                loop += reversed(self.columns[a][low[0] : high[0] + 1])
                for tail, head in pairwise([*loop, loop[0]][:: 1 if is_left else -1]):
                    self.patchwork.add(tail, head, face)

    def _upright(self, step: Step, is_left: bool, solid: Layer, other: Layer | None) -> int:
        """The face for an upright strip: one for all the strips along a wall or another segment."""
        layers, ends = self.layers, [self.points[end] for end in (step.tail, step.head)]
        if other is None:
            rise = max(map(self.slants[solid.underside].height, ends))
            is_fascia = solid.bottom != FLOOR or rise <= self.slack[solid.underside]
        else:
            is_fascia = not (solid.is_inside or other.is_inside)
        segment, way = min(step.passes, key=self._priority)
        way = way if is_left else -way
        is_wall = segment < len(layers.wall_of)
        if is_wall:
            a, b, edge = layers.wall_of[segment]
        else:
            (a, b), edge = layers.overlay.segments[segment], self.slants[solid.underside].edge
        face = self._faces.setdefault((a, b, way, is_fascia), len(self._faces))
        if face not in self.patchwork.facets:
            tail, head = self.points[a], self.points[b]
            inward = left_normal(tail, head) if way > 0 else left_normal(head, tail)
            if not (is_wall or is_fascia):
                edge = layers.gable_along(tail, inward, edge)
            offset = inward[0] * tail[0] + inward[1] * tail[1]
            self.planes[face] = self.patchwork.facets[face] = Facet(edge, inward, 0.0, 1.0, offset)
        if is_fascia:
            self.fascias.add(face)
        return face

    def _priority(self, passing: tuple[int, int]) -> tuple[bool, float]:
        """A wall of the footprint if there is one, else the longest segment."""
        tail, head = self.layers.overlay.segments[passing[0]]
        is_wall = passing[0] < len(self.layers.wall_of)
        return not is_wall, -math.dist(self.points[tail], self.points[head])
