"""The attributes that give walls their own pitch, and the speed that results for each wall."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from bpy.types import Attribute, Mesh

from .arrays import read
from .failures import Failure

PITCH = "roof_pitch"
FACE_PITCH = "roof_face_pitch"
WEIGHT = "roof_weight"
GABLE = 90.0
GABLE_SLACK = 1e-4  # degrees; a right angle that went through 32-bit radians is this close

DOMAINS = {
    PITCH: (("EDGE", "CORNER"), "edges or face corners"),
    FACE_PITCH: (("FACE",), "faces"),
    WEIGHT: (("FACE", "CORNER", "EDGE"), "faces, face corners or edges"),
}


@dataclass(frozen=True)
class Marks:
    """The domain and values of each attribute that a mesh has. A value of 0 means "not set"."""

    layers: dict[str, tuple[str, np.ndarray]]

    def walls(
        self, default: float, edges: np.ndarray, corners: np.ndarray, faces: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The pitch and weight of each wall. A wall without a face has corner and face -1."""
        indices = {"EDGE": edges, "CORNER": corners, "FACE": faces}

        def marked(name: str, otherwise: float | np.ndarray) -> np.ndarray:
            values = np.zeros(len(edges))
            if name in self.layers:
                domain, layer = self.layers[name]
                known = indices[domain] >= 0
                values[known] = layer[indices[domain][known]]
            return np.where(values == 0, otherwise, values)

        return marked(PITCH, marked(FACE_PITCH, default)), marked(WEIGHT, 1.0)


def speeds(pitches: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Each wall's inward run per unit of height; NaN where a mark is out of range."""
    valid = (pitches > 0) & (pitches <= GABLE + GABLE_SLACK) & (weights > 0) & (weights < np.inf)
    runs = np.where(pitches < GABLE - GABLE_SLACK, 1 / np.tan(np.radians(pitches)), 0.0)
    return np.where(valid, runs * weights, np.nan)


def complaint(pitch: float, weight: float) -> tuple[str, str]:
    """The cause and the remedy for a wall that has no speed."""
    if 0 < weight < np.inf:
        return "a pitch is out of range", f"change {pitch:g}° to more than 0° and at most 90°"
    return f"a {WEIGHT} is out of range", f"change {weight:g} to a positive number"


def find_attribute(mesh: Mesh, name: str, source: str) -> Attribute | None:
    """Raises a Failure if the name is taken by an attribute of another type or domain."""
    attribute = mesh.attributes.get(name)
    domains, words = DOMAINS[name]
    if attribute is not None and (
        attribute.data_type != "FLOAT" or attribute.domain not in domains
    ):
        cause = f"the attribute {name} is not a float on {words}"
        raise Failure(cause, "convert or remove it", source)
    return attribute


def read_marks(mesh: Mesh, source: str) -> Marks:
    layers: dict[str, tuple[str, np.ndarray]] = {}
    for name in DOMAINS:
        if (attribute := find_attribute(mesh, name, source)) is not None:
            values = read(attribute.data, "value", np.float32)  # type: ignore[attr-defined]
            layers[name] = attribute.domain, values
    return Marks(layers)
