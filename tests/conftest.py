"""Load the checkout as the package `roofwright`, whatever its folder is called."""

import importlib.util
import sys
from pathlib import Path

spec = importlib.util.spec_from_file_location(
    "roofwright", Path(__file__).resolve().parents[1] / "__init__.py"
)
sys.modules["roofwright"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["roofwright"])
