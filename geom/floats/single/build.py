"""`float_roof`: one footprint's roof in floats, or None."""

import numpy as np
from numpy.typing import ArrayLike

from ...errors import FootprintError
from ...footprint.outline import Outline, Rings, read_outline, ring_sizes
from ...footprint.pitches import read_weights
from ...footprint.walls import plain_footprint
from ...roof.mesh import Roof
from ...tolerances import GRAIN
from .faces import face_of, is_firm, level_ridges
from .kinetic import Declined
from .sweep import FloatSweep
from .walls import InitialFront, initial_front
from .weld import welded_roof

MOST_CORNERS = 300  # each reflex corner is tried against each wall, which the exact engine avoids


def float_roof(
    rings: Rings, pitch: ArrayLike | None, weights: ArrayLike | None, tolerance: float | None
) -> Roof | None:
    """The roof that the exact engine builds; None if it is declined, or the input is invalid."""
    try:
        if sum(ring_sizes(rings)) > MOST_CORNERS:
            return None
        outline = read_outline(rings, tolerance)
        return _build(outline, read_weights(outline, pitch, weights))
    except (FootprintError, Declined):
        return None


def _build(outline: Outline, speeds: list[float]) -> Roof:
    front = initial_front(outline, speeds)
    sweep = FloatSweep(front.loops, [(x, y, 0.0) for x, y in outline.points], front.tolerance)
    sweep.run()
    needs_weld = not is_firm(sweep, front.tolerance)
    faces = [face_of(wall, sweep) for wall in sweep.walls]
    if needs_weld:
        return welded_roof(plain_footprint(outline, speeds), sweep, faces, front.z_scale)
    level_ridges(sweep, front.tolerance)
    return _export(outline, front, sweep, faces)


def _export(
    outline: Outline, front: InitialFront, sweep: FloatSweep, faces: list[tuple[int, ...]]
) -> Roof:
    (left, low), step, stand_in = outline.origin, outline.unit * GRAIN, front.stand_in
    rows = [(x, y, 0.0) for x, y in outline.corners.tolist()]
    for x, y, z in sweep.nodes[len(rows) :]:
        x, y, z = round(x / GRAIN), round(y / GRAIN), round(z / front.z_scale / GRAIN)
        rows.append((x * step + left, y * step + low, z * step))
    used = set().union(*faces)
    if len(used) < len(rows):
        index = {node: row for row, node in enumerate(sorted(used))}
        rows, faces = [rows[n] for n in index], [tuple([index[n] for n in face]) for face in faces]
        stand_in = [index.get(corner, -1) for corner in stand_in]
    edges = [wall.edge for wall in sweep.walls]
    return Roof(np.array(rows), faces, np.array(edges, np.intp), np.array(stand_in, np.intp))
