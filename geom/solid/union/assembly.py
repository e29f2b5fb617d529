"""From shells to the checked mesh of their union."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from ...arrays.dtypes import Floats
from ...arrays.ragged import joined
from ...errors import EngineError, FootprintError
from ...gc_pause import collector_paused
from ...roof.check import check_planar
from ...roof.manifold import split_shared_edges
from ...roof.mesh import Roof
from ...roof.pipeline import FaceLoops
from ...roof.polygons import polygons_of
from ...roof.side_index import UNPAIRED
from ...roof.warps import unwarped
from ...survey import FaceKind
from ...tolerances import IN_BETWEEN, NEGLIGIBLE, PLANARITY, REACH
from ...wavefront.raw_skeleton import Node
from ...weld.face_planes import FacePlane, PlaneTable, places_of
from ...weld.side_mesh import SideMesh
from ..shells.shell import Shell
from ..site import Site
from .cells import Cells
from .faces import Joints, SolidFace, dissolve
from .skin import Skin

# The kinds that a survey cannot tell from a face's normal, by their roles.
KINDS = {name: int(FaceKind[name]) for name in ("GLASS", "FRAME", "CHIMNEY", "COPING")}


@collector_paused()
def assemble(
    site: Site,
    shells: Sequence[Shell],
    corners: Floats,
    stand_in: Sequence[int],
    building: int = 0,
    has_floors: bool = False,
) -> Roof:
    """One building's roof. `corners` are those of its wall tops, in the caller's coordinates.

    It keeps out of the shells of other buildings.
    """
    local = [(x, y, z) for x, y, z in ((corners - (*site.origin, 0.0)) / site.unit).tolist()]
    own = [shell for shell in shells if shell.building == building]
    cells = Cells(shells, building, [node[:2] for node in local], site.tolerance, has_floors)
    skin = Skin(cells, local)
    faces, nodes = [face for face in skin.faces if face.sides], skin.columns.nodes
    if not faces:
        raise FootprintError("the roof is no wider than the tolerance", "lower the tolerance")
    # The walls' corners need stay only where something joins them.
    is_joined = not has_floors and any(shell.is_attached or _is_bare(shell) for shell in own)
    fixed = len(corners) * is_joined
    dissolve(faces, skin.joints, nodes, fixed, IN_BETWEEN * site.tolerance)
    mesh = SideMesh(nodes, fixed, {n: face.projection for n, face in enumerate(faces)})
    mesh.sides.update(enumerate(face.sides for face in faces))
    polygons = _polygons(mesh, {n: face.plane for n, face in enumerate(faces)}, site.tolerance)
    rim = split_shared_edges(mesh, [loop for _, loop in polygons]).open_sides()
    _check_rim(own, [nodes[node] for side in rim for node in side], site.tolerance, has_floors)
    merged = [skin.columns.stand_in[corner] for corner in stand_in]
    return _export(site, corners, merged, nodes, faces, polygons, skin.joints)


def _is_bare(shell: Shell) -> bool:
    return not (shell.thickness or shell.has_overhang)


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


def _check_rim(
    shells: Sequence[Shell], rim: list[Node], tolerance: float, has_floors: bool
) -> None:
    """An attached roof has no open edge but on the wall tops, and another thick one has none."""
    if all(shell.is_attached or shell.thickness for shell in shells):
        floorless = (s for s in shells if s.is_attached and not (has_floors and s.thickness))
        tops = {top for shell in floorless for top, _ in shell.wall_tops.patches}
        for x, y, z in rim:
            if all(abs(top.height((x, y)) - z) > PLANARITY * tolerance for top in tops):
                raise EngineError(UNPAIRED)


def _export(
    site: Site,
    corners: Floats,
    stand_in: list[int],
    nodes: list[Node],
    faces: list[SolidFace],
    polygons: FaceLoops,
    joints: Joints,
) -> Roof:
    """In the caller's coordinates, without the nodes that no face uses."""
    used = sorted(set(chain.from_iterable([loop for _, loop in polygons])))
    index = dict(zip(used, range(len(used))))
    vertices = site.restore(places_of(nodes)[used])
    kept = [node for node in used if node < len(corners)]
    vertices[: len(kept)] = corners[kept]
    roles = [faces[face].role for face, _ in polygons]
    # By their places, since parting the faces round an edge copies nodes.
    kinds = {(nodes[tail], nodes[head]): kind for (tail, head), kind in joints.items()}
    met = [
        (min(index[a], index[b]), max(index[a], index[b]), int(kinds[nodes[a], nodes[b]]))
        for (_, loop), role in zip(polygons if kinds else (), roles)
        for a, b in zip(loop, [*loop[1:], loop[0]])
        if role == "COVERING" and (nodes[a], nodes[b]) in kinds
    ]
    return Roof(
        vertices,
        [tuple(map(index.__getitem__, loop)) for _, loop in polygons],
        np.array([faces[face].plane.edge for face, _ in polygons], np.intp),
        np.array([index.get(corner, -1) for corner in stand_in], np.intp),
        _uprights=tuple(row for row, (face, _) in enumerate(polygons) if not faces[face].plane.run),
        _fascias=tuple(row for row, role in enumerate(roles) if role == "FASCIA"),
        _contacts=tuple(row for row, role in enumerate(roles) if role == "CONTACT"),
        _joints=tuple(met),
        _kinds=tuple((row, KINDS[role]) for row, role in enumerate(roles) if role in KINDS),
    )
