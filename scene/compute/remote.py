"""Run the engine in another process, so that a large footprint cannot freeze the window."""

import pickle
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import bpy
import numpy as np

from ... import geom
from ...geom import EngineError, Roofs
from ...geom.gc_pause import collector_paused
from ...geom.jobs import Job

WORKER = Path(__file__).with_name("worker.py")
WAIT = 0.02  # seconds between yields


class _Unpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        if module.partition(".")[0] == "geom":
            module = geom.__name__ + module.removeprefix("geom")
        return super().find_class(module, name)


def build_here(arguments: dict[str, Any]) -> Roofs:
    """Call `join_roofs` if there are `parts` among the arguments, and otherwise `build_roofs`."""
    build: Any = geom.join_roofs if "parts" in arguments else geom.build_roofs
    with collector_paused():
        return build(**arguments)


def build_remotely(arguments: dict[str, Any]) -> Job[Roofs]:
    """The roofs of `build_here`, from another process if one can be started.

    Dropping the job ends the process. If that dies at its work, each roof has an EngineError: the
    same work might take Blender down.
    """
    roofs = None
    # Where Blender finds no Python, `sys.executable` is empty or Blender itself.
    if sys.executable and sys.executable != bpy.app.binary_path:
        with suppress(OSError), tempfile.TemporaryDirectory(prefix="roofwright") as name:
            roofs = yield from _worker_job(arguments, Path(name))
    return build_here(arguments) if roofs is None else roofs


def _worker_job(arguments: dict[str, Any], folder: Path) -> Job[Roofs | None]:
    """None if the process ends before it has loaded the engine and the arguments."""
    count = len(arguments.get("footprints", ()))
    if parts := arguments.get("parts"):  # the worker knows their classes under other names
        count = len({part.building for part in parts} - {None})
        fittings = [(type(each).__name__, vars(each)) for each in arguments.get("fittings", ())]
        arguments = arguments | {"parts": [vars(part) for part in parts], "fittings": fittings}
    (folder / "arguments").write_bytes(pickle.dumps(arguments))
    flags = getattr(bpy.app, "python_args", ["-I"])  # -I ignores PYTHONPATH and PYTHONHOME
    with (folder / "log").open("wb") as log:
        process = subprocess.Popen(
            [sys.executable, *flags, WORKER, folder, Path(np.__file__).parents[1]],
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    try:
        while process.returncode is None:
            yield 0.0
            with suppress(subprocess.TimeoutExpired):
                process.wait(WAIT)
    finally:
        process.kill()
        process.wait()
    if not (folder / "started").exists():
        return None
    if process.returncode:
        cause = f"the worker process ended with status {process.returncode}"
        error = EngineError(cause, (folder / "log").read_text(errors="replace"))
        return Roofs([error for _ in range(count)])
    with (folder / "roofs").open("rb") as file:
        return _Unpickler(file).load()
