"""Read marks: the attributes that give edges and footprints settings of their own."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
from bpy.types import Attribute, Mesh

from ...geom.choices import KINDS, OFFERED_STYLES, ORIENTATIONS
from ...geom.tolerances import GABLE_SLACK
from .. import attributes
from ..attributes import EAVE_HEIGHT, FACE_PITCH, GABLE, KIND, OVERHANG, PITCH, WEIGHT
from ..failures import Failure
from ..mesh_arrays import read
from .regions import SideArrays

ON_EDGES, ON_FACES = (("EDGE",), "edges"), (("FACE",), "faces")
DOMAINS = {
    PITCH: (("EDGE", "CORNER"), "edges or face corners"),
    FACE_PITCH: ON_FACES,
    WEIGHT: (("FACE", "CORNER", "EDGE"), "faces, face corners or edges"),
    KIND: ON_EDGES,
    EAVE_HEIGHT: ON_EDGES,
    OVERHANG: ON_EDGES,
    attributes.STYLE: ON_FACES,
    attributes.RIDGE_HEIGHT: ON_FACES,
    attributes.DIRECTION: ON_FACES,
    attributes.ORIENTATION: ON_FACES,
    attributes.PART: ON_FACES,
}
CHOICES: dict[str, Collection[str]] = {
    KIND: KINDS,
    attributes.STYLE: OFFERED_STYLES,
    attributes.ORIENTATION: ORIENTATIONS,
}
# The setting that each of these overrides for a whole footprint.
OVERRIDES = {
    attributes.STYLE: "style",
    attributes.RIDGE_HEIGHT: "ridge_height",
    attributes.DIRECTION: "direction",
    attributes.ORIENTATION: "orientation",
}
LENGTHS = EAVE_HEIGHT, OVERHANG
SIGNED = attributes.DIRECTION, OVERHANG


@dataclass(frozen=True)
class MarkAttributes:
    """The values of each attribute that a mesh has, by domain. A value of 0 means "not set".

    Only merged plans can have one attribute in several domains.
    """

    layers: dict[str, dict[str, np.ndarray]]

    def on(self, sides: SideArrays, name: str, otherwise: float | np.ndarray = 0.0) -> np.ndarray:
        found = np.full(len(sides.edges), otherwise, float)
        for domain, layer in self.layers.get(name, {}).items():
            indices = {"EDGE": sides.edges, "CORNER": sides.corners, "FACE": sides.faces}[domain]
            values = np.append(layer, 0.0)[indices]  # the last is for sides without a face
            found = np.where(values == 0, found, values)
        return found

    def walls(self, sides: SideArrays, default: float) -> tuple[np.ndarray, np.ndarray]:
        """The pitch of each wall, and the factor that `roof_weight` puts on its weight."""
        pitches = self.on(sides, PITCH, self.on(sides, FACE_PITCH, default))
        return pitches, self.on(sides, WEIGHT, 1.0)

    def alike(self, f: np.ndarray, g: np.ndarray) -> np.ndarray:
        """For pairs of faces, whether they may be parts of one footprint."""
        same = np.ones(len(f), bool)
        for name in self.layers.keys() & {*OVERRIDES, attributes.PART}:
            same &= self.layers[name]["FACE"][f] == self.layers[name]["FACE"][g]
        return same

    def out_of_range(self, sides: SideArrays) -> dict[str, np.ndarray]:
        """For each attribute that is no pitch or weight, the sides where it means nothing."""
        wrong = {}
        for name in sorted(self.layers.keys() & {*OVERRIDES, *LENGTHS, KIND}):
            values = self.on(sides, name)
            lowest = -np.inf if name in SIGNED else 0
            highest = len(CHOICES[name]) if name in CHOICES else np.inf
            wrong[name] = ~np.isfinite(values) | (values < lowest) | (values > highest)
        return wrong


def wall_weights(pitches: np.ndarray, factors: np.ndarray) -> np.ndarray:
    """Each wall's inward run per unit of height; NaN where a mark is out of range."""
    valid = (pitches > 0) & (pitches <= GABLE + GABLE_SLACK) & (factors > 0) & (factors < np.inf)
    # In some builds the last bit of numpy's tangent varies from call to call, and keys hash it.
    distinct, places = np.unique(np.where(valid, pitches, GABLE), return_inverse=True)
    runs = [1 / math.tan(math.radians(p)) if p < GABLE - GABLE_SLACK else 0.0 for p in distinct]
    return np.where(valid, np.take(runs, places) * factors, np.nan)


def complaint(name: str, value: float) -> tuple[str, str]:
    """The cause and the remedy for a mark that is out of range."""
    if name == PITCH:
        return "a pitch is out of range", f"change {value:g}° to more than 0° and at most 90°"
    wanted = "a finite number" if name in SIGNED else "a positive number"
    if name in CHOICES:
        wanted = f"a number from 0 to {len(CHOICES[name])}"
    return f"a {name} is out of range", f"change {value:g} to {wanted}"


def is_integer(name: str) -> bool:
    return name in CHOICES or name == attributes.PART


def find_attribute(mesh: Mesh, name: str, source: str) -> Attribute | None:
    """Raises a Failure if the name is taken by an attribute of another type or domain."""
    attribute = mesh.attributes.get(name)
    domains, words = DOMAINS[name]
    kind, noun = ("INT", "an integer") if is_integer(name) else ("FLOAT", "a float")
    if attribute is not None and (attribute.data_type != kind or attribute.domain not in domains):
        cause = f"the attribute {name} is not {noun} on {words}"
        raise Failure(cause, "convert or remove it", source)
    return attribute


def read_marks(mesh: Mesh, source: str) -> MarkAttributes:
    layers: dict[str, dict[str, np.ndarray]] = {}
    present = mesh.attributes.keys()
    for name in DOMAINS:
        if name in present and (attribute := find_attribute(mesh, name, source)) is not None:
            dtype = np.int32 if is_integer(name) else np.float32
            layers[name] = {attribute.domain: read(attribute.data, "value", dtype)}  # type: ignore[attr-defined]
    return MarkAttributes(layers)


def merged_marks(members: Sequence[MarkAttributes], counts: np.ndarray) -> MarkAttributes:
    """`counts` has a row for each member: of its vertices, edges, faces and face corners."""
    sizes = dict(zip(("EDGE", "FACE", "CORNER"), counts.T[1:]))
    layers: dict[str, dict[str, np.ndarray]] = {}
    for name, domain in {
        (n, d) for marks in members for n in marks.layers for d in marks.layers[n]
    }:
        own = (marks.layers.get(name, {}) for marks in members)
        columns = [layer.get(domain, np.zeros(size)) for layer, size in zip(own, sizes[domain])]
        layers.setdefault(name, {})[domain] = np.concatenate(columns)
    return MarkAttributes(layers)
