"""Regions: the flat parts of a mesh that are to get one roof each, before they are traced."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ...geom.arrays.vectors import cross, lengths
from ..failures import Failure

UPWARD = np.cos(np.radians(40))  # a plane whose normal is nearer the vertical has a top side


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

    def __add__(self, other: Regions) -> Regions:
        count = len(self.normals)
        columns = zip(vars(self.sides).values(), vars(other.sides).values())
        return Regions(
            np.concatenate([self.normals, other.normals]),
            SideArrays(*(np.concatenate(pair) for pair in columns)),
            np.concatenate([self.labels, other.labels + count]),
            np.concatenate([self.border, other.border]),
            self.faults | {index + count: fault for index, fault in other.faults.items()},
        )


def plane_axes(normals: np.ndarray) -> np.ndarray:
    """For each normal, the rows x, y, normal of a right-handed frame: the world's, if level."""
    seeds = np.where(np.abs(normals[:, :1]) < 0.9, (1.0, 0.0, 0.0), (0.0, 1.0, 0.0))
    y = cross(normals, seeds)
    y /= lengths(y)[:, None]
    return np.array([cross(y, normals).T, y.T, normals.T]).transpose(2, 0, 1)
