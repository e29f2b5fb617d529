"""How release_1.pickle was made: run this with commit 15ef9c1 installed, and numpy 1.26."""

import pickle
from pathlib import Path

from roofwright import geom

ELL = [[(0, 0), (8, 0), (8, 4), (4, 4), (4, 8), (0, 8)]]
BOW_TIE = [[(0, 0), (4, 4), (4, 0), (0, 4)]]

roof = geom.build_roof(ELL, thickness=0.1)
results = {
    "roof": roof,
    "face_kind": geom.FaceKind(roof.face_kinds[0]),  # asking leaves a survey in the roof
    "edge_kind": geom.EdgeKind.VALLEY,
    "quantities": geom.build_roof(ELL).quantities,
    "roofs": geom.build_roofs([ELL, BOW_TIE]),
    "engine_error": geom.EngineError("cause", "call"),
    "skeleton": geom.straight_skeleton(ELL),
    "slabs": geom.Slabs(ELL),
    "graph": geom.motorcycle_graph([(0, 0), (1, -3)], [(1, 0), (0, 1)]),
}
Path(__file__).with_name("release_1.pickle").write_bytes(pickle.dumps(results, protocol=4))
