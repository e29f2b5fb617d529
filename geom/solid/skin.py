"""The surface of a stack of layers: tops, bottoms, and upright faces where neighbours differ."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, pairwise

from ..planar import left_normal
from ..roof.facets import Facet
from ..roof.patchwork import Patchwork
from ..wavefront.kinetic import PARALLEL
from .layers import FLOOR, Layer, Layers
from .overlay import Border

UP = Facet(-1, (0.0, 1.0), 1.0, 0.0, 0.0)  # sloping faces are laid flat in plan
DOWN = UP._replace(run=-1.0)
STEP = 4  # tolerances; planes that differ by less, square to themselves, meet


class Skin:
    def __init__(self, layers: Layers) -> None:
        self.layers, self.points, self.slants = layers, layers.overlay.points, layers.slants
        self.slack = [STEP * layers.tolerance * (1 + slant.steepness) for slant in self.slants]
        corners = layers.parts.footprint.outline.points
        self.patchwork = Patchwork([(x, y, 0.0) for x, y in corners], len(corners), {})
        self.fascias: set[int] = set()
        self._faces: dict[tuple[int | str, ...], int] = {}
        borders = [
            part
            for border in layers.borders
            if layers.of[border.left] != layers.of[border.right]
            for part in self._uncrossed(border)
        ]
        self.columns: dict[int, list[int]] = {}  # the nodes over each point, from the bottom up
        self.rank: dict[tuple[int, int], int] = {}  # where in a point's column a slant passes
        self._stack(borders)
        for border in borders:
            self._add_caps(border)
            self._add_uprights(border)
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

    def _levels(self, border: Border) -> list[int]:
        sides = self.layers.of[border.left], self.layers.of[border.right]
        return list(dict.fromkeys(slant for layer in sides if layer for slant in layer[:2]))

    def _uncrossed(self, border: Border) -> Iterator[Border]:
        """The border in parts along which no two of its planes change places."""
        a, b = self.points[border.tail], self.points[border.head]
        shares = set()
        for i, j in combinations(self._levels(border), 2):
            p, q = self.slants[i], self.slants[j]
            first, last = p.height(a) - q.height(a), p.height(b) - q.height(b)
            if first * last < 0 and min(abs(first), abs(last)) > max(self.slack[i], self.slack[j]):
                shares.add(round(first / (first - last), 9))
        cuts = [(a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1])) for s in sorted(shares)]
        start = self.layers.overlay.add_points(cuts)
        for tail, head in pairwise([border.tail, *range(start, start + len(cuts)), border.head]):
            yield border._replace(tail=tail, head=head) if cuts else border

    def _stack(self, borders: list[Border]) -> None:
        passing: defaultdict[int, set[int]] = defaultdict(set)
        for border in borders:
            levels = self._levels(border)
            passing[border.tail].update(levels)
            passing[border.head].update(levels)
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

    def _face(self, key: tuple[int | str, ...], facet: Facet) -> int:
        face = self._faces.setdefault(key, len(self._faces))
        self.patchwork.facets.setdefault(face, facet)
        return face

    def _add_caps(self, border: Border) -> None:
        parts, (a, b, left, right, _) = self.layers.parts, border
        caps: dict[tuple[int, int], int] = defaultdict(int)
        for layer, way in ((self.layers.of[left], 1), (self.layers.of[right], -1)):
            if layer is not None:
                caps[layer.top, 1] += way
                if parts.thickness and not (parts.is_attached and layer.is_inside):
                    caps[layer.bottom, -1] -= way
        for (slant, up), way in caps.items():
            if way:
                facet = (UP if up > 0 else DOWN)._replace(edge=self.slants[slant].edge)
                tail, head = (self.columns[p][self.rank[p, slant]] for p in (a, b)[::way])
                self.patchwork.add(tail, head, self._face(("cap", slant, up), facet))

    def _add_uprights(self, border: Border) -> None:
        a, b = border.tail, border.head
        left, right = self.layers.of[border.left], self.layers.of[border.right]
        place = {
            slant: (self.rank[a, slant], self.rank[b, slant]) for slant in self._levels(border)
        }

        def fills(layer: Layer | None, level: tuple[int, int]) -> bool:
            return layer is not None and place[layer.bottom] <= level < place[layer.top]

        for low, high in pairwise(sorted(set(place.values()))):
            is_left = fills(left, low)
            solid, other = (left, right) if is_left else (right, left)
            if solid is not None and is_left != fills(right, low):
                face = self._upright(border, is_left, solid, other)
                loop = self.columns[b][low[1] : high[1] + 1]
                loop += reversed(self.columns[a][low[0] : high[0] + 1])
                for tail, head in pairwise([*loop, loop[0]][:: 1 if is_left else -1]):
                    self.patchwork.add(tail, head, face)

    def _upright(self, border: Border, is_left: bool, solid: Layer, other: Layer | None) -> int:
        """The face for an upright strip: one for all the strips along a wall or another segment."""
        layers, ends = self.layers, [self.points[end] for end in border[:2]]
        if other is None:
            rise = max(map(self.slants[solid.underside].height, ends))
            is_fascia = solid.bottom != FLOOR or rise <= self.slack[solid.underside]
        else:
            is_fascia = not (solid.is_inside or other.is_inside)
        segment, way = min(border.passes, key=self._priority)
        tail, head = (self.points[end] for end in layers.overlay.segments[segment])
        way = way if is_left else -way
        edge = self.slants[solid.underside].edge
        if segment < len(layers.wall_of):
            segment, edge = layers.wall_of[segment]
        inward = left_normal(tail, head) if way > 0 else left_normal(head, tail)
        face = self._face(("upright", segment, way, is_fascia), Facet(edge, inward, 0.0, 1.0, 0.0))
        if is_fascia:
            self.fascias.add(face)
        return face

    def _priority(self, passing: tuple[int, int]) -> tuple[bool, float]:
        """A wall of the footprint if there is one, else the longest segment."""
        tail, head = self.layers.overlay.segments[passing[0]]
        is_wall = passing[0] < len(self.layers.wall_of)
        return not is_wall, -math.dist(self.points[tail], self.points[head])
