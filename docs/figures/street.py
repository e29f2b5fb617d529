"""Make the manual's picture of a street: `python docs/figures/street.py`. Needs Pillow."""

import json
import runpy
import sys
import tempfile
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
runpy.run_path(str(ROOT / "tests/conftest.py"))
sys.path.append(str(ROOT / "tests"))

from maps import collection  # noqa: E402
from streets import box, house  # noqa: E402

from roofwright.cli.main import main  # noqa: E402

rings = [box(x, 0, x + 5.5, 9.5) for x in (0, 11, 22)]
for x in (5.5, 16.5):
    rings.append([[x, -3.5], [x + 2.5, -3.5], [x + 2.5, 0], [x + 5.5, 0], [x + 5.5, 9.5], [x, 9.5]])
rings += [box(22.5, -2.5, 27, 0), box(34, -1, 44, 9), box(44, -1, 47.5, 5)]
rings += [box(6, -22, 13, -13), box(13, -22, 20, -13), box(20, -21, 23.5, -15)]
rings += [box(x, -19, x + 3, -13) for x in (31, 34, 37)]
trim = "--overhang", "0.4", "--thickness", "0.15"

with tempfile.TemporaryDirectory() as folder:
    source, both = Path(folder, "street.geojson"), Image.new("RGB", (1286, 360), "white")
    source.write_text(json.dumps(collection(*(house(ring, "house") for ring in rings))))
    for left, style in ((0, "gable"), (646, "auto")):
        main([str(source), "--render", f"{folder}/{style}.png", "--style", style, *trim])
        both.paste(Image.open(f"{folder}/{style}.png").resize((640, 360)), (left, 0))
    both.save(ROOT / "docs/images/street.jpg", quality=90)
