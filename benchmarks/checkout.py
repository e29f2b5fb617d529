"""Make a checkout the package `roofwright`, whatever its folder is called."""

import importlib.util
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def load(root: Path = ROOT) -> None:
    spec = importlib.util.spec_from_file_location("roofwright", root / "__init__.py")
    assert spec is not None and spec.loader is not None
    sys.modules["roofwright"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["roofwright"])
    sys.path.append(str(ROOT / "tests"))  # for its shapes


@contextmanager
def exported(commit: str) -> Iterator[Path]:
    """A temporary folder with the files of that commit."""
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["tar", "x"], input=archive, cwd=folder, check=True)
        yield Path(folder)
