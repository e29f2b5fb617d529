"""From a roof's parts to its checked mesh."""

from __future__ import annotations

from dataclasses import replace

from ..arrays.ragged import joined
from ..errors import EngineError
from ..gc_pause import collector_paused
from ..roof.check import check_planar
from ..roof.manifold import part_fans
from ..roof.mesh import Roof
from ..roof.pipeline import Polygons, export
from ..roof.polygons import polygons_of
from ..roof.side_index import UNPAIRED, Seams
from ..roof.warps import unwarped
from ..weld.face_planes import Facet, Planes
from ..weld.side_mesh import Patchwork
from .faces import dissolve, join_fascias
from .layers import Layers, Parts
from .skin import Skin
from .trim import Trim

EXACT = 1e-4  # tolerances; no face is slender enough to be warped by straying less


@collector_paused()
def assemble(parts: Parts) -> Roof:
    layers, trim = Layers(parts), parts.trim
    skin = Skin(layers)
    faces = list(skin.faces.values())
    # The walls' corners need stay only where something joins them.
    fixed = skin.corners if trim.is_attached or trim.is_bare else 0
    join_fascias(faces)
    dissolve(faces, skin.nodes, fixed, layers.tolerance / 4)
    patchwork = Patchwork(skin.nodes, fixed, {n: face.facet for n, face in enumerate(faces)})
    patchwork.sides.update(enumerate(face.sides for face in faces))
    planes = {number: face.plane for number, face in enumerate(faces)}
    polygons = _polygons(patchwork, planes, layers.tolerance)
    _check_seams(trim, patchwork, part_fans(patchwork, [loop for _, loop in polygons]))
    stand_in = [layers.overlay.stand_in[corner] for corner in parts.footprint.stand_in]
    finished = Patchwork(skin.nodes, fixed, planes)  # the planes know their edges
    roof = export(replace(parts.footprint, stand_in=stand_in), finished, polygons, 1.0, None)
    fascias = tuple(row for row, (number, _) in enumerate(polygons) if faces[number].is_fascia)
    return replace(roof, _fascias=fascias)


def _polygons(patchwork: Patchwork, planes: dict[int, Facet], tolerance: float) -> Polygons:
    """Each is checked to be simple and planar."""
    nodes, whole = patchwork.nodes, []
    for face in planes:
        loops = polygons_of(patchwork, face, 4 * tolerance)
        if loops is None:
            raise EngineError("a face of the solid roof is not a simple polygon")
        whole += [(face, loop) for loop in loops]
    faces, corners = [face for face, _ in whole], joined([loop for _, loop in whole])
    strays = check_planar(Planes(planes), faces, nodes, corners, tolerance)
    polygons = []
    for (face, loop), stray in zip(whole, strays.tolist()):
        if stray < EXACT * tolerance:
            polygons.append((face, loop))
        else:
            parts = unwarped(loop, nodes, patchwork.facets[face], tolerance)
            polygons += [(face, part) for part in parts]
    return polygons


def _check_seams(trim: Trim, patchwork: Patchwork, seams: Seams) -> None:
    """An attached roof has no open edge but on the wall tops, and another thick one has none."""
    rim = seams.rim()
    if trim.is_attached:
        rim = {(a, b) for a, b in rim if patchwork.nodes[a][2] or patchwork.nodes[b][2]}
    if rim and (trim.is_attached or trim.thickness):
        raise EngineError(UNPAIRED)
