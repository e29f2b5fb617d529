"""Footprints: the rings and marks of every region of a mesh, with the way back to the mesh."""

from __future__ import annotations

from dataclasses import replace
from itertools import accumulate, chain

import numpy as np
from bpy.types import Object

from ...geom.arrays.keys import hashes
from ...geom.arrays.vectors import rows
from ..attributes import GABLE_KIND, KIND, PITCH, WEIGHT
from ..failures import Failure
from ..properties.settings import Settings
from . import marks
from .chosen_regions import curve_regions, selected_regions, upward_regions
from .flat_regions import FlatRegions
from .regions import Regions, SideArrays
from .snapshot import Snapshot, take_snapshot


def read_footprints(
    obj: Object, settings: Settings, selection: int | None = None, upward_only: bool = False
) -> MeshFootprints:
    """What is selected of a mesh in Edit Mode, and the upward faces of any other object.

    A roof that exists gives its `selection` instead, 0 for the upward faces.
    """
    selected = obj.mode == "EDIT" if selection is None else selection > 0
    # A coordinate or mark that is not a number spoils its own footprint only, and is told there.
    with np.errstate(all="ignore"):
        modifiers = settings.use_modifiers and not settings.attached
        snapshot = take_snapshot(obj, modifiers, selection)
        if obj.type != "MESH":
            regions = curve_regions(snapshot, settings.individual)
        elif selected:
            regions = selected_regions(snapshot, settings.individual, upward_only)
        else:
            regions = upward_regions(snapshot, settings.individual)
        if not len(regions.normals) and obj.type != "MESH":
            raise Failure("there is no outline", "draw a closed one", obj.name)
        if not len(regions.normals) and not selected:
            remedy = "select faces or an edge loop in Edit Mode"
            raise Failure("no face points up", remedy, obj.name)
        return MeshFootprints(snapshot, regions, settings)


class MeshFootprints:
    """One footprint a region, as arrays over them all. One that has failed has no walls."""

    def __init__(self, snapshot: Snapshot, regions: Regions, settings: Settings) -> None:
        self.snapshot, self.settings = snapshot, settings
        self.flat = flat = FlatRegions(snapshot, regions)
        self.failures: dict[int, Failure] = {}
        self.holes: dict[int, list[int]] = {}  # where each hole starts among the footprint's walls
        self.covered: dict[int, list[SideArrays]] = {}  # the ignored holes, clockwise from above
        order = self._trace()
        walls, owners = regions.sides[order], regions.labels[order]
        weights = self._check_marks(walls, order)
        sound = np.ones(len(self), bool)
        if self.failures:
            sound[list(self.failures)] = False
            kept = sound[owners]
            order, walls, owners, weights = order[kept], walls[kept], owners[kept], weights[kept]
        self.sound = np.flatnonzero(sound)

        self.walls = walls  # ring after ring, footprint after footprint
        self.owners = owners  # for each wall, its footprint
        self.starts = np.searchsorted(self.owners, np.arange(len(self) + 1))
        self.points = rows(flat.points, order)[:, :2]  # each wall's first corner, in the plane
        self.weights = weights
        self.kinds = snapshot.marks.on(self.walls, KIND).astype(int)
        self.pitched = (snapshot.marks.on(self.walls, PITCH) != 0) & (self.weights > 0)
        firsts = regions.sides[flat.starts[:-1]]
        self.first_edges = firsts.edges
        self.overrides = {
            name: snapshot.marks.on(firsts, name)
            for name in marks.OVERRIDES
            if name in snapshot.marks.layers
        }

    def __len__(self) -> int:
        return len(self.flat.origins)

    def span(self, index: int) -> slice:
        return slice(self.starts[index], self.starts[index + 1])

    def rings(self, index: int) -> list[np.ndarray]:
        """The outline, then the holes, in the footprint's plane."""
        return np.split(self.points[self.span(index)], self.holes.get(index, []))

    def to_snapshot(self, index: int | np.ndarray, points: np.ndarray) -> np.ndarray:
        """From a footprint's coordinates, with or without heights, to the snapshot's."""
        axes = self.flat.axes[index, : points.shape[-1]]
        return np.einsum("...i,...ij->...j", points, axes) + self.flat.origins[index]

    def located(self, index: int, fault: Failure) -> Failure:
        """The fault with the object and the faces or edges that it is in."""
        flat = self.flat
        faces = flat.faces(index)
        edges = flat.regions.sides.edges[flat.starts[index] : flat.starts[index + 1]]
        loop = [] if faces else edges.tolist()
        return replace(fault, source=self.snapshot.name, faces=faces, loop=loop)

    def forget_styles(self) -> None:
        """Keep only the walls' weights, for the tools that make no roof."""
        self.weights = np.where(self.kinds == GABLE_KIND, 0.0, self.weights)
        self.kinds, self.overrides = np.zeros_like(self.kinds), {}

    def fingerprints(self) -> np.ndarray:
        """For each footprint a hash of all in the mesh that its roof depends on."""
        owners = self.owners
        places = np.arange(len(owners)) - self.starts[owners]
        for index in self.holes.keys() - self.failures.keys():
            places[self.starts[index] + self.holes[index]] *= -1
        corners = rows(self.snapshot.points, self.walls.tails).T
        edges = self.walls.edges - self.first_edges[owners]
        walls = hashes(*corners, places, edges, self.weights, 2 * self.kinds + self.pitched)
        totals = np.diff(np.concatenate([np.zeros(1, np.uint64), np.cumsum(walls)])[self.starts])
        own = (self.overrides.get(name, np.zeros(len(self))) for name in marks.OVERRIDES)
        return hashes(totals, self.flat.tolerances, *self.flat.axes[:, 2].T, *own)

    def _trace(self) -> np.ndarray:
        """The sides that are walls, in their order."""
        flat, regions = self.flat, self.flat.regions
        is_single = flat.single_rings()
        traced: list[int] = []
        for index in np.flatnonzero(~is_single).tolist():
            try:
                outline, *holes = flat.rings(index)
            except Failure as fault:
                self.failures[index] = self.located(index, fault)
                continue
            traced += outline
            if holes and self.settings.ignore_holes:
                turned = (hole[:: 1 if flat.area(hole) < 0 else -1] for hole in holes)
                self.covered[index] = [regions.sides[np.array(hole)] for hole in turned]
            elif holes:
                self.holes[index] = list(accumulate(map(len, [outline, *holes[:-1]])))
                traced += chain.from_iterable(holes)
        order = np.flatnonzero(is_single[regions.labels])
        if traced:
            order = np.concatenate([order, traced])
            order = order[regions.labels[order].argsort(kind="stable")]
        return order

    def _check_marks(self, walls: SideArrays, order: np.ndarray) -> np.ndarray:
        """Fail the footprints with a mark out of range, and return each wall's weight."""
        regions, found = self.flat.regions, self.snapshot.marks
        pitches, factors = found.walls(walls, self.settings.pitch)
        weights = marks.wall_weights(pitches, factors)
        wrong = {WEIGHT: ~((factors > 0) & (factors < np.inf)), PITCH: np.isnan(weights)}
        for name, mask in (wrong | found.out_of_range(walls)).items():
            values = pitches if name == PITCH else found.on(walls, name)
            for wall in np.flatnonzero(mask).tolist():
                if (index := int(regions.labels[order[wall]])) not in self.failures:
                    words = marks.complaint(name, values[wall])
                    fault = self.flat.failure(*words, order[wall], name not in marks.OVERRIDES)
                    self.failures[index] = self.located(index, fault)
        return weights
