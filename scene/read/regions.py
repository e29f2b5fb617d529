"""Regions: the flat parts of a mesh that are to get one roof each, before they are traced."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import accumulate

import numpy as np

from ...geom.arrays.vectors import cross, lengths
from ..failures import Failure

UPWARD = np.cos(np.radians(40))  # a plane whose normal is nearer the vertical has a top side


class Provenance(IntEnum):
    """How a region came to be read."""

    FOUND = 0  # in Object Mode; with Join it gets a roof only if it is a room's top
    SELECTED = 1
    UNSELECTED = 2  # a top in Edit Mode that may be in a roof's way
    DRAWN = 3  # a curve or a text


@dataclass(frozen=True)
class SideArrays:
    """Directed mesh edges, each with the face that it bounds (corner and face -1 if none)."""

    tails: np.ndarray
    heads: np.ndarray
    edges: np.ndarray
    corners: np.ndarray
    faces: np.ndarray

    def __getitem__(self, index: np.ndarray | slice) -> SideArrays:
        return SideArrays(*(column[index] for column in vars(self).values()))


@dataclass(frozen=True)
class Regions:
    """All the regions of one mesh. The sides of a region run the same way round it."""

    normals: np.ndarray  # for each region, the direction in which its roof rises
    sides: SideArrays  # every side of every face or loop, region after region
    labels: np.ndarray  # for each side, its region
    border: np.ndarray  # for each side, whether it has a length and no neighbour in the region
    faults: dict[int, Failure] = field(default_factory=dict)  # by region

    def only(self, kept: np.ndarray) -> Regions:
        if kept.all():
            return self
        numbers, sides = np.cumsum(kept) - 1, kept[self.labels]
        faults = {int(numbers[index]): fault for index, fault in self.faults.items() if kept[index]}
        labels = numbers[self.labels[sides]]
        return Regions(self.normals[kept], self.sides[sides], labels, self.border[sides], faults)

    def sound(self) -> Regions:
        return self.only(~np.isin(np.arange(len(self.normals)), list(self.faults)))

    @staticmethod
    def stacked(several: Sequence[Regions]) -> Regions:
        if len(several) == 1:
            return several[0]
        numbered = list(zip(several, accumulate((len(r.normals) for r in several), initial=0)))
        return Regions(
            np.concatenate([regions.normals for regions in several]),
            SideArrays(*map(np.concatenate, zip(*(vars(r.sides).values() for r in several)))),
            np.concatenate([regions.labels + first for regions, first in numbered]),
            np.concatenate([regions.border for regions in several]),
            {i + first: fault for r, first in numbered for i, fault in r.faults.items()},
        )


def plane_axes(normals: np.ndarray) -> np.ndarray:
    """For each normal, the rows x, y, normal of a right-handed frame: the world's, if level."""
    seeds = np.where(np.abs(normals[:, :1]) < 0.9, (1.0, 0.0, 0.0), (0.0, 1.0, 0.0))
    y = cross(normals, seeds)
    y /= lengths(y)[:, None]
    return np.array([cross(y, normals).T, y.T, normals.T]).transpose(2, 0, 1)
