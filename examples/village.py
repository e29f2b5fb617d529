"""Roof a made-up village, and save it as village.blend and village.png.

python examples/village.py [folder] [--width 1400] [--samples 10]
"""

import argparse
import atexit
import importlib.util
import math
import sys
from pathlib import Path

import bpy
import scenery  # type: ignore[import-not-found]
from scenery import OCHRE, ROSE, SLATE, STONE, TERRACOTTA, THATCH, UMBER, WHITE, House

ROOT = Path(__file__).resolve().parents[1]
GABLE = 90


def arc(x: float, y: float, radius: float, degrees: range) -> list[tuple[float, float]]:
    turns = map(math.radians, degrees)
    return [(x + radius * math.cos(turn), y + radius * math.sin(turn)) for turn in turns]


# Outlines run counter-clockwise and courtyards clockwise. `marks` gives edges of the outline their
# own pitch, edge i running from corner i to the next. `place` is x, y and a turn in degrees.
# fmt: off
HOUSES = [
    House(
        "L House", [[(0, 0), (6, 0), (6, 6), (15, 6), (15, 12), (0, 12)]],
        place=(-30, -23, 0), storeys=1, colours=(WHITE, TERRACOTTA),
        pitch=48, marks={0: GABLE, 3: GABLE},
    ),
    House(
        "T House", [[(5, 0), (11, 0), (11, 5), (16, 5), (16, 12), (0, 12), (0, 5), (5, 5)]],
        place=(19, -16, -14), storeys=1, colours=(OCHRE, UMBER),
        pitch=50, marks={0: GABLE, 3: GABLE, 5: GABLE},
    ),
    House(
        "U House", [[(0, 0), (6, 0), (6, 7), (14, 7), (14, 0), (20, 0), (20, 14), (0, 14)]],
        place=(-40, 2, 8), storeys=2, colours=(ROSE, SLATE),
        pitch=42, marks={0: 62, 4: 62},
    ),
    House(
        "Courtyard",
        [[(0, 0), (24, 0), (27, 13), (22, 23), (0, 23)],
         [(6, 6), (6, 17), (18, 17), (20.5, 12), (19, 6)]],
        place=(-10, 10, 0), storeys=2, colours=(WHITE, TERRACOTTA), pitch=42,
    ),
    House(
        "Tower", [arc(0, 0, 3.4, range(0, 360, 15))],
        place=(-10, 9.5, 0), storeys=4, colours=(STONE, SLATE), pitch=66,
    ),
    House(
        "Chapel",
        [[(0, 0), (9, 0), (9, -3.5), (15, -3.5), (15, 0), *arc(18, 4, 4, range(-90, 91, 30)),
          (15, 8), (15, 11.5), (9, 11.5), (9, 8), (0, 8)]],
        place=(21, 11, -32), storeys=2, colours=(STONE, SLATE),
        pitch=54, marks={2: GABLE, 13: GABLE, 16: GABLE},
    ),
    House(
        "Cross Gable", [[(0, 0), (4.5, 0), (9.5, 0), (14, 0), (14, 7), (0, 7)]],
        place=(-5, -22, -6), storeys=1, colours=(WHITE, THATCH), pitch=50, marks={1: GABLE},
    ),
    House(
        "Saltbox", [[(0, 0), (8, 0), (8, 11), (0, 11)]],
        place=(-33, 26, -12), storeys=1, colours=(OCHRE, TERRACOTTA),
        pitch=33, marks={0: GABLE, 2: GABLE, 3: 60},
    ),
    House(
        "Flat Top", [[(0, 0), (11, 0), (11, 9), (0, 9)]],
        place=(25, 30, -15), storeys=2, colours=(OCHRE, UMBER), pitch=62, max_height=3,
    ),
]
# fmt: on


def add_roof(obj: bpy.types.Object, house: House) -> None:
    """Mark the eaves that have their own pitch, then let the operator replace the flat top."""
    assert isinstance(obj.data, bpy.types.Mesh)
    pitches = obj.data.attributes.new("roof_pitch", "FLOAT", "EDGE")
    assert isinstance(pitches, bpy.types.FloatAttribute)
    for index, edge in enumerate(scenery.eaves(obj.data, house)):
        pitches.data[edge].value = house.marks.get(index, 0)
    bpy.ops.object.select_all(action="DESELECT")
    obj.select_set(True)
    bpy.ops.mesh.generate_roof(  # type: ignore[attr-defined]
        pitch=math.radians(house.pitch), max_height=house.max_height, output="ATTACH"
    )


def enable_checkout() -> None:
    """Register the extension straight from this checkout, so that nothing needs installing."""
    spec = importlib.util.spec_from_file_location("roofwright", ROOT / "__init__.py")
    assert spec and spec.loader
    sys.modules["roofwright"] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.register()
    atexit.register(module.unregister)  # the bpy module cannot exit with anything registered


def main() -> None:
    parser = argparse.ArgumentParser(description="Roof a made-up village and render it.")
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "build")
    parser.add_argument("--width", type=int, default=1400, help="of the picture, in pixels")
    parser.add_argument("--samples", type=int, default=10, help="for each pixel")
    arguments = parser.parse_args()
    folder = arguments.folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)

    bpy.ops.wm.read_factory_settings(use_empty=True)
    enable_checkout()
    for house in HOUSES:
        obj = scenery.add_walls(house)
        add_roof(obj, house)
        scenery.decorate(obj, house)
    scenery.add_landscape()
    scenery.set_up_render(folder / "village.png", arguments.width, arguments.samples)
    bpy.ops.wm.save_as_mainfile(filepath=str(folder / "village.blend"), compress=True)
    bpy.ops.render.render(write_still=True)
    print(f"Wrote village.blend and village.png in {folder}")


if __name__ == "__main__":
    main()
