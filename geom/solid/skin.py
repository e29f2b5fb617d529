"""The surface of a stack of layers: tops, bottoms, and upright faces where neighbours differ."""

import math
from collections import defaultdict
from itertools import combinations, pairwise

from ..planar.predicates import left_normal
from ..planar.snap import Passes
from ..tolerances import REACH
from ..weld.face_planes import FacePlane
from .faces import SolidFace
from .layers import FLOOR, Layer, LayerMap

UP = FacePlane(-1, (0.0, 1.0), 1.0, 0.0, 0.0)  # sloping faces are laid flat in plan
DOWN = UP._replace(run=-1.0)

# A border between two different layers, or a layer and nothing: tail, head, left and right.
Step = tuple[int, int, Layer | None, Layer | None, Passes]


class Skin:
    def __init__(self, layers: LayerMap) -> None:
        self.layers, self.points, self.slants = layers, layers.overlay.points, layers.slants
        self.slack = [REACH * layers.tolerance * (1 + slant.steepness) for slant in self.slants]
        self.nodes = [(x, y, 0.0) for x, y in layers.parts.footprint.outline.points]
        self.corners = len(self.nodes)
        self.faces: dict[tuple[int, ...], SolidFace] = {}
        self.columns: dict[int, list[int]] = {}  # the nodes over each point, from the bottom up
        self.ranks: dict[int, dict[int, int]] = {}  # where in a point's column each slant passes
        steps: list[Step] = []
        passing: defaultdict[int, set[int]] = defaultdict(set)
        for tail, head, left_cover, right_cover, passes in layers.borders:
            left, right = layers.of[left_cover], layers.of[right_cover]
            if left != right:
                steps.append((tail, head, left, right, passes))
                # Each layer round a point is on the left of a step that leaves it.
                passing[tail].update(left[:2] if left else ())
                passing[head].update(right[:2] if right else ())
        for point, slants in passing.items():
            self._stack(point, slants)
        for step in steps:
            if self._is_crease(step):
                self._add_caps(step)
                continue
            for part in self._uncrossed(step):
                self._add_caps(part)
                self._add_uprights(part)

    def _stack(self, point: int, slants: set[int]) -> None:
        """A node for each group of slants that meet over the point, on the flattest of them."""
        (x, y), planes, slack, nodes = self.points[point], self.slants, self.slack, self.nodes
        column = self.columns[point] = []
        ranks = self.ranks[point] = {}
        levels = [(planes[s].dx * x + planes[s].dy * y + planes[s].z0, s) for s in slants]
        last, below, flattest = -math.inf, FLOOR, FLOOR
        for height, slant in sorted(levels):
            if height - last > slack[slant] and height - last > slack[below]:
                column.append(len(nodes))
                nodes.append((x, y, height))
                flattest = slant
            elif (slack[slant], slant) < (slack[flattest], flattest):
                nodes[-1], flattest = (x, y, height), slant
            ranks[slant], last, below = len(column) - 1, height, slant
        if point < self.corners and FLOOR in ranks:
            column[ranks[FLOOR]] = point

    def _is_crease(self, step: Step) -> bool:
        """Whether the bottoms meet all along it, and so do the tops."""
        tail, head, left, right, _ = step
        if left is None or right is None:
            return False
        a, b = self.ranks[tail], self.ranks[head]
        return (
            a[left.top] == a[right.top]
            and b[left.top] == b[right.top]
            and a[left.bottom] == a[right.bottom]
            and b[left.bottom] == b[right.bottom]
        )

    def _uncrossed(self, step: Step) -> list[Step]:
        """The step in parts along which no two of its planes change places."""
        tail, head, left, right, passes = step
        if left is None or right is None:
            return [step]
        a, b, levels = self.points[tail], self.points[head], {*left[:2], *right[:2]}
        at_tail, at_head, shares = self.ranks[tail], self.ranks[head], set()
        for i, j in combinations(levels, 2):
            if (at_tail[i] - at_tail[j]) * (at_head[i] - at_head[j]) < 0:
                first, last = (self.slants[i].height(p) - self.slants[j].height(p) for p in (a, b))
                shares.add(round(first / (first - last), 9))
        cuts = [(a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1])) for s in sorted(shares)]
        between = range(self.layers.overlay.add_points(cuts), len(self.points))
        for point in between:
            self._stack(point, levels)
        return [(*ends, left, right, passes) for ends in pairwise([tail, *between, head])]

    def _add_caps(self, step: Step) -> None:
        tail, head, left, right, _ = step
        if left:
            self._add_cap_sides(tail, head, left, right)
        if right:
            self._add_cap_sides(head, tail, right, left)

    def _add_cap_sides(self, a: int, b: int, layer: Layer, other: Layer | None) -> None:
        """Bound the top and the soffit of the layer on the left, unless they run on."""
        tails, heads, at_a, at_b = self.columns[a], self.columns[b], self.ranks[a], self.ranks[b]
        top, soffit = layer.top, layer.soffit
        if other is None or other.top != top:
            self._cap(top, True).sides[tails[at_a[top]], heads[at_b[top]]] = 1
        if soffit is not None and (other is None or other.soffit != soffit):
            self._cap(soffit, False).sides[heads[at_b[soffit]], tails[at_a[soffit]]] = 1

    def _cap(self, slant: int, is_top: bool) -> SolidFace:
        if (face := self.faces.get((slant, is_top))) is None:
            plane = self.slants[slant].face_plane
            face = self.faces[slant, is_top] = SolidFace(plane, UP if is_top else DOWN)
        return face

    def _add_uprights(self, step: Step) -> None:
        """Close each gap between two levels that only one of the two layers fills."""
        a, b, left, right, _ = step
        at_a, at_b = self.ranks[a], self.ranks[b]
        lefts = [(at_a[slant], at_b[slant]) for slant in left[:2]] if left else []
        rights = [(at_a[slant], at_b[slant]) for slant in right[:2]] if right else []
        for low, high in pairwise(sorted({*lefts, *rights})):
            is_left = left is not None and lefts[0] <= low < lefts[1]
            solid, other = (left, right) if is_left else (right, left)
            if solid and is_left != (right is not None and rights[0] <= low < rights[1]):
                face = self._upright(step, is_left, solid, other)
                loop = self.columns[b][low[1] : high[1] + 1]
                loop += reversed(self.columns[a][low[0] : high[0] + 1])
                for tail, head in pairwise([*loop, loop[0]][:: 1 if is_left else -1]):
                    face.add(tail, head)

    def _upright(self, step: Step, is_left: bool, solid: Layer, other: Layer | None) -> SolidFace:
        """The face for an upright strip: one for all the strips along a wall or another segment."""
        layers, passes = self.layers, step[-1]
        if other is None:
            is_fascia = solid.bottom != FLOOR or self._is_eave(step, solid.underside)
        else:
            is_fascia = not (solid.is_inside or other.is_inside)
        segment, way = min(passes, key=self._priority) if passes[1:] else passes[0]
        is_wall = segment < len(layers.wall_of)
        if is_wall:
            a, b, edge = layers.wall_of[segment]
        else:
            (a, b), edge = layers.overlay.segments[segment], self.slants[solid.underside].edge
        key = (a, b, is_fascia) if (way > 0) == is_left else (b, a, is_fascia)
        if key not in self.faces:
            tail = self.points[key[0]]
            inward = left_normal(tail, self.points[key[1]])
            if not (is_wall or is_fascia):
                edge = layers.gable_along(tail, inward, edge)
            plane = FacePlane(edge, inward, 0.0, 1.0, inward[0] * tail[0] + inward[1] * tail[1])
            self.faces[key] = SolidFace(plane, plane, is_fascia)
        return self.faces[key]

    def _is_eave(self, step: Step, underside: int) -> bool:
        slant = self.slants[underside]
        return max(slant.height(self.points[end]) for end in step[:2]) <= self.slack[underside]

    def _priority(self, passing: tuple[int, int]) -> tuple[bool, float]:
        """A wall of the footprint if there is one, else the longest segment."""
        tail, head = self.layers.overlay.segments[passing[0]]
        is_wall = passing[0] < len(self.layers.wall_of)
        return not is_wall, -math.dist(self.points[tail], self.points[head])
