"""Footprints: the rings and marks of every region of a mesh, with the way back to the mesh."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, chain
from typing import Any

import numpy as np

from ...geom.arrays.keys import hashes
from ...geom.arrays.ragged import firsts, ranges
from ...geom.arrays.vectors import rows
from ..attributes import GABLE_KIND, KIND, PITCH, WEIGHT
from ..failures import Failure
from ..properties.settings import Settings
from . import marks
from .buildings.grouping import find_buildings
from .buildings.table import BuildingTable
from .buildings.tops import Rings
from .flat_regions import FlatRegions
from .plans import Reading
from .regions import Provenance, SideArrays
from .wall_faces import WallFaces, find_wall_faces


class MeshFootprints:
    """One footprint a region, as arrays over them all. One that has failed has no walls.

    `sound` and `failures` go by building. Without Join, each footprint is one.
    """

    def __init__(self, reading: Reading, settings: Settings) -> None:
        self.snapshot, self.provenances, self.settings = (
            reading.snapshot,
            reading.provenances,
            settings,
        )
        snapshot, regions = reading.snapshot, reading.regions
        self.holes: dict[int, list[int]] = {}  # where each hole starts among the footprint's walls
        self.covered: dict[int, list[SideArrays]] = {}  # the ignored holes, clockwise from above
        self._faults: dict[int, Failure] = {}  # by footprint
        with np.errstate(all="ignore"):  # what is not a number is told for its own footprint
            self.flat = flat = FlatRegions(snapshot, regions, settings)
            is_single = flat.single_rings()
            rings = self._trace(np.flatnonzero(~is_single))
            self.buildings = BuildingTable.apart(len(self))
            if settings.join:
                self.buildings = find_buildings(flat, self.provenances, rings, settings)
            order = self._wall_sides(is_single, rings)
            walls, owners = regions.sides[order], regions.labels[order]
            weights = self._check_marks(walls, order)
        if self._faults:
            kept = ~np.isin(owners, list(self._faults))
            order, walls, owners, weights = order[kept], walls[kept], owners[kept], weights[kept]
        self._settle_failures()

        self.walls = walls  # ring after ring, footprint after footprint
        self.owners = owners  # for each wall, its footprint
        self.starts = np.searchsorted(self.owners, np.arange(len(self) + 1))
        self.sizes = np.diff(self.starts)
        self.points = rows(flat.points, order)[:, :2]  # each wall's first corner, in the plane
        self.weights = weights
        self.kinds = snapshot.marks.on(self.walls, KIND).astype(int)
        self.pitched = (snapshot.marks.on(self.walls, PITCH) != 0) & (self.weights > 0)
        self.lengths = {
            name: snapshot.marks.on(walls, name)
            for name in marks.LENGTHS
            if name in snapshot.marks.layers
        }
        self.steps: np.ndarray | None = None  # for each, the steps that the automatic style ignores
        first_sides = regions.sides[flat.starts[:-1]]
        self.first_edges = first_sides.edges
        self.overrides = {
            name: snapshot.marks.on(first_sides, name)
            for name in marks.OVERRIDES
            if name in snapshot.marks.layers
        }

    def __len__(self) -> int:
        return len(self.flat.origins)

    @property
    def is_empty(self) -> bool:
        return bool(self.buildings.is_obstacle.all())

    @property
    def unroofed(self) -> int:
        """How many tops were found and are no room's."""
        return int((self.buildings.is_obstacle & (self.provenances == Provenance.FOUND)).sum())

    @cached_property
    def wall_faces(self) -> WallFaces:
        """Only with Match Walls."""
        with np.errstate(all="ignore"):
            return find_wall_faces(self.snapshot, self.walls, self.flat.axes[self.owners, 2])

    def count(self, buildings: Sequence[int] | np.ndarray) -> int:
        """How many footprints they have."""
        return int(self.buildings.sizes[np.array(buildings, int)].sum())

    def stand_alone(self, buildings: Any) -> np.ndarray:
        """Whether each is one flat footprint that is roofed as if it were the only one."""
        return self.buildings.is_alone[buildings] & ~self.flat.uneven[buildings]

    def walls_of(self, buildings: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The walls of their parts, in the engine's order, and where each building's begin."""
        parts = self.buildings.parts(buildings)
        starts = firsts(self.sizes[parts])[firsts(self.buildings.sizes[buildings])]
        return ranges(self.starts[parts], self.sizes[parts]), starts

    def corners(self, index: int) -> np.ndarray:
        """In the snapshot's space."""
        return self.snapshot.points[self.walls.tails[self.span(index)]]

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
        """The fault with the object that the footprint is in, and its faces or edges there."""
        flat, snapshot = self.flat, self.snapshot
        edges = flat.regions.sides.edges[flat.starts[index] : flat.starts[index + 1]]
        member = int(snapshot.members_of(edges[0]))
        _, first_edge, first_face, _ = snapshot.starts[member].tolist()
        end = snapshot.starts[member + 1, 1]
        faces = [face - first_face for face in flat.faces(index)]
        culprits = [edge - first_edge for edge in fault.culprits if first_edge <= edge < end]
        loop = [] if faces else (edges - first_edge).tolist()
        source = snapshot.members[member].name
        if snapshot.members[member].is_curve:  # the user sees no faces or edges there
            return replace(fault, source=source, culprits=())
        return replace(fault, source=source, culprits=culprits, faces=faces, loop=loop)

    def forget_roofs(self) -> None:
        """For the tools that make no roof: keep only flat footprints and their walls' weights."""
        for index in np.flatnonzero(self.flat.uneven).tolist():
            self._faults[index] = self.flat.not_flat(index)
        self._settle_failures()
        self.weights = np.where(self.kinds == GABLE_KIND, 0.0, self.weights)
        self.kinds, self.lengths, self.overrides = np.zeros_like(self.kinds), {}, {}

    def fingerprints(self) -> np.ndarray:
        """For each building a hash of all in the mesh that its roof depends on."""
        owners = self.owners
        places = np.arange(len(owners)) - self.starts[owners]
        for index in self.holes.keys() - self._faults.keys():
            places[self.starts[index] + self.holes[index]] *= -1
        corners = rows(self.snapshot.points, self.walls.tails).T
        edges = self.walls.edges - self.first_edges[owners]
        walls = hashes(*corners, places, edges, self.weights, 2 * self.kinds + self.pitched)
        for number, name in enumerate(marks.LENGTHS):
            if (lengths := self.lengths.get(name)) is not None:
                walls = np.where(lengths == 0, walls, hashes(walls + np.uint64(number), lengths))
        if self.settings.match_walls:
            walls = hashes(walls, self.wall_faces.fingerprints())
        totals = np.diff(np.concatenate([np.zeros(1, np.uint64), np.cumsum(walls)])[self.starts])
        own = (self.overrides.get(name, np.zeros(len(self))) for name in marks.OVERRIDES)
        each = hashes(totals, self.flat.tolerances, *self.flat.axes[:, 2].T, *own)
        return self.buildings.fingerprints(each, self.first_edges)

    def _trace(self, indices: np.ndarray) -> Rings:
        rings = {}
        for index in indices.tolist():
            try:
                rings[index] = self.flat.rings(index)
            except Failure as fault:
                self._faults[index] = fault
        return rings

    def _settle_failures(self) -> None:
        """A building fails with any of its parts. A faulty obstacle is only left out."""
        mains, is_obstacle = self.buildings.mains, self.buildings.is_obstacle
        self.failures = {
            int(mains[index]): self.located(index, fault)
            for index, fault in self._faults.items()
            if not is_obstacle[index]
        }
        is_sound = (mains == np.arange(len(self))) & ~is_obstacle
        is_sound[list(self.failures)] = False
        self.sound = np.flatnonzero(is_sound)

    def _wall_sides(self, is_single: np.ndarray, rings: Rings) -> np.ndarray:
        """The sides that are walls, in their order."""
        flat, regions = self.flat, self.flat.regions
        traced: list[int] = []
        for index, (outline, *holes) in rings.items():
            traced += outline
            if holes and (self.settings.ignore_holes or index in self.buildings.flues):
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
                if (index := int(regions.labels[order[wall]])) not in self._faults:
                    words = marks.complaint(name, values[wall])
                    fault = self.flat.failure(*words, order[wall], name not in marks.OVERRIDES)
                    self._faults[index] = fault
        return weights
