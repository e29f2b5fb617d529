"""Run Blender's module in a process of its own.

While it renders, it would swallow Ctrl-C and put off any other signal. It also prints its progress
from C, and may crash or hang at exit.
"""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from ..town.buildings import Building
from ..town.read.lots import Town

# It keeps standard output for the answer before Blender can print to it. Then it loads this very
# copy of the package, which may not be on the path.
PROGRAM = """
import importlib.util, os, sys
answer = os.dup(1)
os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
name, file = sys.argv[1:]
spec = importlib.util.spec_from_file_location(name, file)
sys.modules[name] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules[name])
importlib.import_module(name + ".cli.blender").serve(answer)
"""


def write_with_bpy(
    town: Town, buildings: Sequence[Building], blend: Path | None, picture: Path | None
) -> None:
    """The paths are absolute. Buildings that get no roof in Blender go to the town's log."""
    package, target = sys.modules[__name__.rsplit(".", 2)[0]], str(blend or picture)
    order = pickle.dumps((town, buildings, blend, picture))
    with tempfile.TemporaryDirectory(prefix="roofwright-", ignore_cleanup_errors=True) as folder:
        words = [sys.executable, "-c", PROGRAM, package.__name__, str(package.__file__)]
        # Blender's own temporary files go with the folder, even if it is killed.
        places = dict.fromkeys(("TMPDIR", "TEMP", "TMP"), folder)
        places["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, sys.path))
        with subprocess.Popen(
            words,
            cwd=folder,
            env=os.environ | places,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        ) as process:
            try:
                sent, printed = process.communicate(order)
            finally:
                process.kill()
                process.wait()
    if process.returncode or not sent:
        last = printed.decode(errors="replace").strip().rpartition("\n")[2]
        cause = f"Blender's module ended with code {process.returncode}"
        raise OSError(0, f"{cause} ({last[:200]})" if last else cause, target)
    if isinstance(answer := pickle.loads(sent), Exception):
        raise answer
    town.log.failed[:] = answer
