"""The script that `remote.py` runs outside Blender: python worker.py FOLDER NUMPY_FOLDER"""

import importlib
import pickle
import sys
from pathlib import Path

if __name__ == "__main__":
    folder = Path(sys.argv[1])
    # An isolated Python finds neither the engine nor, always, the numpy that Blender uses.
    sys.path[:0] = str(Path(__file__).resolve().parents[2]), sys.argv[2]
    geom = importlib.import_module("geom")  # here it is a package by itself
    arguments = pickle.loads((folder / "arguments").read_bytes())
    (folder / "started").touch()
    if parts := arguments.pop("parts", None):
        fittings = [getattr(geom, sort)(**fields) for sort, fields in arguments.pop("fittings")]
        parts = [geom.Part(**part) for part in parts]
        roofs = geom.join_roofs(parts, fittings=fittings, **arguments)
    else:
        roofs = geom.build_roofs(**arguments)
    (folder / "roofs").write_bytes(pickle.dumps(roofs))
