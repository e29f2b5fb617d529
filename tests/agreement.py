"""Hold the quick solid against the general union."""

import numpy as np
import roofcheck

from roofwright.geom import FaceKind
from roofwright.geom.build import roof_task
from roofwright.geom.floats.batch.tasks import run_together
from roofwright.geom.quick_roofs import quick_roofs
from roofwright.geom.styled_roof import Tried


def quick_and_general(footprints, options, weights=None):
    """For each footprint that the quick way takes: its index, and its roof by either way."""
    given = {"pitch": 45.0, "weights": weights, "tolerance": None, **options}
    columns = {name: [value] * len(footprints) for name, value in given.items()}
    for roofs, _ in quick_roofs(footprints, columns, range(len(footprints))):
        rows = list(roofs)
        tasks = (roof_task(footprints[row], given, Tried()) for row in rows)
        for index, general in run_together(tasks):
            yield rows[index], roofs[rows[index]], general


def differences(quick, general):
    """The names of the figures in which two roofs differ by more than their tolerance allows."""
    size = np.ptp(general.vertices, axis=0).max()
    ours, theirs = (
        figures(roof, general.vertices[0] * (1, 1, 0), size) for roof in (quick, general)
    )
    found = [name for name in ours if not np.allclose(ours[name], theirs[name], 0, 5e-5)]
    return found + ["notes"] * (quick.notes != general.notes)


def figures(roof, origin, size):
    points = (roof.vertices - origin) / size
    fans = (points[list(face)] - points[face[0]] for face in roof.faces)
    areas = [np.linalg.norm(np.cross(fan[:-1], fan[1:]).sum(axis=0)) / 2 for fan in fans]
    return {
        "volume": roofcheck.volume(points, roof.faces),
        "box": [points.min(axis=0), points.max(axis=0)],
        "areas by kind": np.bincount(roof.face_kinds, areas, len(FaceKind)),
    }
