"""The script that makes the README's picture."""

import sys

import bpy
import numpy as np
from blender import meshes as m


def test_the_house_example(tmp_path):
    script = m.ROOT / "examples/house.py"
    m.run([sys.executable, script, tmp_path, "--width", "120", "--samples", "1"], tmp_path)
    image = bpy.data.images.load(str(tmp_path / "house.png"))
    red, green, _, _ = np.array(image.pixels).reshape(-1, 4).T
    assert np.mean(red > green + 0.1) > 0.08  # tiles are in the picture
