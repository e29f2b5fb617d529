"""From a roof's parts to its checked mesh."""

from dataclasses import replace

from ..arrays.ragged import joined
from ..errors import EngineError, FootprintError
from ..gc_pause import collector_paused
from ..roof.check import check_planar
from ..roof.manifold import split_shared_edges
from ..roof.mesh import Roof
from ..roof.pipeline import FaceLoops, export
from ..roof.polygons import polygons_of
from ..roof.side_index import UNPAIRED, SideIndex
from ..roof.warps import unwarped
from ..tolerances import IN_BETWEEN, NEGLIGIBLE, REACH
from ..weld.face_planes import FacePlane, PlaneTable
from ..weld.side_mesh import SideMesh
from .faces import dissolve, join_fascias
from .layers import LayerMap, Parts
from .skin import Skin
from .trim import Trim


@collector_paused()
def assemble(parts: Parts) -> Roof:
    layers, trim = LayerMap(parts), parts.trim
    skin = Skin(layers)
    faces = list(skin.faces.values())
    if not faces:
        raise FootprintError("the roof is no wider than the tolerance", "lower the tolerance")
    # The walls' corners need stay only where something joins them.
    fixed = skin.corners if trim.is_attached or trim.is_bare else 0
    join_fascias(faces)
    dissolve(faces, skin.nodes, fixed, IN_BETWEEN * layers.tolerance)
    mesh = SideMesh(skin.nodes, fixed, {n: face.projection for n, face in enumerate(faces)})
    mesh.sides.update(enumerate(face.sides for face in faces))
    planes = {number: face.plane for number, face in enumerate(faces)}
    polygons = _polygons(mesh, planes, layers.tolerance)
    _check_open_sides(trim, mesh, split_shared_edges(mesh, [loop for _, loop in polygons]))
    stand_in = [layers.overlay.stand_in[corner] for corner in parts.footprint.stand_in]
    finished = SideMesh(skin.nodes, fixed, planes)  # the planes know their edges
    roof = export(replace(parts.footprint, stand_in=stand_in), finished, polygons, 1.0, None)
    fascias = tuple(row for row, (number, _) in enumerate(polygons) if faces[number].is_fascia)
    return replace(roof, _fascias=fascias)


def _polygons(mesh: SideMesh, planes: dict[int, FacePlane], tolerance: float) -> FaceLoops:
    """Each is checked to be simple and planar."""
    nodes, whole = mesh.nodes, []
    for face in planes:
        loops = polygons_of(mesh, face, REACH * tolerance)
        if loops is None:
            raise EngineError("a face of the solid roof is not a simple polygon")
        whole += [(face, loop) for loop in loops]
    faces, corners = [face for face, _ in whole], joined([loop for _, loop in whole])
    strays = check_planar(PlaneTable(planes), faces, nodes, corners, tolerance)
    polygons = []
    for (face, loop), stray in zip(whole, strays.tolist()):
        if stray < NEGLIGIBLE * tolerance:
            polygons.append((face, loop))
        else:
            parts = unwarped(loop, nodes, mesh.planes[face], tolerance)
            polygons += [(face, part) for part in parts]
    return polygons


def _check_open_sides(trim: Trim, mesh: SideMesh, sides: SideIndex) -> None:
    """An attached roof has no open edge but on the wall tops, and another thick one has none."""
    rim = sides.open_sides()
    if trim.is_attached:
        rim = {(a, b) for a, b in rim if mesh.nodes[a][2] or mesh.nodes[b][2]}
    if rim and (trim.is_attached or trim.thickness):
        raise EngineError(UNPAIRED)
