"""Make this checkout the package `roofwright`, whatever its folder is called."""

import importlib.util
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def load() -> None:
    spec = importlib.util.spec_from_file_location("roofwright", ROOT / "__init__.py")
    assert spec is not None and spec.loader is not None
    sys.modules["roofwright"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["roofwright"])
    sys.path.append(str(ROOT / "tests"))  # for its shapes
