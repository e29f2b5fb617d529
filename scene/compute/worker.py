"""What `remote.py` runs, in the extension's folder: python -m scene.compute.worker FOLDER"""

import importlib
import pickle
import sys
from pathlib import Path

if __name__ == "__main__":
    folder = Path(sys.argv[1])
    geom = importlib.import_module("geom")  # here it is a package by itself
    arguments = pickle.loads((folder / "arguments").read_bytes())
    if parts := arguments.pop("parts", None):
        roofs = geom.join_roofs([geom.Part(**part) for part in parts], **arguments)
    else:
        roofs = geom.build_roofs(**arguments)
    (folder / "roofs").write_bytes(pickle.dumps(roofs))
