"""Print the seconds that one checkout takes to update a turned, gabled house: house.py FOLDER

It goes through the operator, which every release has.
"""

import statistics
import sys
from pathlib import Path
from typing import Any

import bpy
import checkout  # type: ignore[import-not-found]
import numpy as np
from live import SOLID, add_plan, house, seconds  # type: ignore[import-not-found]

checkout.load(Path(sys.argv[1]))
extension, ops = sys.modules["roofwright"], bpy.ops
extension.register()
ring = house() @ (1, 1j) * np.exp(1j * np.radians(30))
plan: Any = add_plan([np.column_stack([ring.real, ring.imag])])
ops.mesh.generate_roof(style="GABLE", **SOLID)  # type: ignore[attr-defined]
laps = []
for _ in range(21):
    plan.data.vertices[0].co.x -= 0.03
    plan.data.update()
    laps.append(seconds(ops.object.roof_update))  # type: ignore[attr-defined]
extension.unregister()  # the bpy module cannot exit with anything registered
print(statistics.median(laps), file=sys.stderr)
