"""Make the manual's pictures of the recipes: `python docs/figures/buildings.py`. Needs Pillow."""

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parents[2]

with tempfile.TemporaryDirectory() as folder:
    script = ROOT / "examples/recipes.py"
    subprocess.run([sys.executable, script, "--folder", folder, "--width", "640"], check=True)
    for name in (path.stem for path in Path(folder).glob("*.blend")):
        street, eaves = (Image.open(f"{folder}/{name}-{view}.png") for view in ("street", "eaves"))
        both = Image.new("RGB", (2 * street.width + 6, street.height), "white")
        both.paste(street)
        both.paste(eaves, (street.width + 6, 0))
        both.save(ROOT / f"docs/images/recipe-{name}.jpg", quality=88)
