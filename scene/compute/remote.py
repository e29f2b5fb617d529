"""Run the engine in another process, so that a large footprint cannot freeze the window."""

import pickle
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from ... import geom
from ...geom import EngineError, Roofs
from ..jobs import Job

ROOT = Path(__file__).resolve().parents[2]
WAIT = 0.02  # seconds between yields


class _Unpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        if module.partition(".")[0] == "geom":
            module = geom.__name__ + module.removeprefix("geom")
        return super().find_class(module, name)


def build_remotely(arguments: dict[str, Any]) -> Job[Roofs]:
    """Call `join_roofs` if there are `parts` among the arguments, and otherwise `build_roofs`.

    Dropping the job ends the process. If that dies, each roof has an EngineError.
    """
    count = len(arguments.get("footprints", ()))
    if parts := arguments.get("parts"):  # the worker knows their class under another name
        count = len({part.building for part in parts} - {None})
        arguments = arguments | {"parts": [vars(part) for part in parts]}
    with tempfile.TemporaryDirectory(prefix="roofwright") as name:
        folder = Path(name)
        (folder / "arguments").write_bytes(pickle.dumps(arguments))
        with (folder / "log").open("wb") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", "scene.compute.worker", name],
                cwd=ROOT,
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
        if process.returncode:
            cause = f"the worker process ended with status {process.returncode}"
            error = EngineError(cause, (folder / "log").read_text(errors="replace"))
            return Roofs([error for _ in range(count)])
        with (folder / "roofs").open("rb") as file:
            return _Unpickler(file).load()
