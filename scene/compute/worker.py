"""The other end of `remote`: python -m scene.worker FOLDER, in the extension's folder."""

import importlib
import pickle
import sys
from pathlib import Path

if __name__ == "__main__":
    folder = Path(sys.argv[1])
    geom = importlib.import_module("geom")  # here it is a package by itself
    roofs = geom.build_roofs(**pickle.loads((folder / "arguments").read_bytes()))
    (folder / "roofs").write_bytes(pickle.dumps(roofs))
