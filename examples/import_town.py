"""Import a map file and save the town, with the extension enabled and no window.

blender --background --python-exit-code 1 --python import_town.py -- town.geojson town.blend
"""

import sys
from pathlib import Path

import bpy

source, target = sys.argv[sys.argv.index("--") + 1 :]
bpy.ops.wm.read_homefile(use_empty=True)
bpy.ops.import_scene.building_footprints(
    filepath=source, style="GABLE", overhang=0.4, thickness=0.15
)
bpy.ops.wm.save_as_mainfile(filepath=str(Path(target).resolve()))
