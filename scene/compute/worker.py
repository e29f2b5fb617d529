"""What `remote.py` runs, in the extension's folder: python -m scene.compute.worker FOLDER"""

import importlib
import pickle
import sys
from pathlib import Path

if __name__ == "__main__":
    folder = Path(sys.argv[1])
    geom = importlib.import_module("geom")  # here it is a package by itself
    roofs = geom.build_roofs(**pickle.loads((folder / "arguments").read_bytes()))
    (folder / "roofs").write_bytes(pickle.dumps(roofs))
