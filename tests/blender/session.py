"""What test_window.py has a user do. It leaves its screenshots in the current folder."""

import math
import sys
from pathlib import Path

import bmesh
import bpy
import numpy as np
from mathutils import Euler

sys.path.append(str(Path(__file__).parent))
from window import Window, play, until

from roofwright.scene.live import handlers
from roofwright.scene.live.active import shown_roof

PLAN = [
    (-9, -6),
    (-3, -6),
    (-3, -1),
    (2, -1),
    (2, -4),
    (7, -4),
    (7, -1),
    (10, -1),
    (10, 6),
    (-9, 6),
]
EAVES = 3.5
# Blender cannot say where a button is. These are places for `Window.sidebar`, in Blender 3.4.
TAB, GENERATE, EDGE_PITCH, MARK_GABLE = (0.96, 160), (0.45, 48), (0.4, 423), (0.22, 517)
PITCH, TOOL, PRESETS, BARN = (0.3, 163), (0.45, 423), (0.73, 16), (0.73, 116)
ADD_DORMER, DORMER_WIDTH = (0.45, 580), (0.45, 100)
DETAILS, COVERING = (0.4, 265), (0.6, 293)


def add_house(ui):
    for obj in list(bpy.data.objects):
        bpy.data.objects.remove(obj)
    n = len(PLAN)
    walls = [(i, (i + 1) % n, (i + 1) % n + n, i + n) for i in range(n)]
    mesh = bpy.data.meshes.new("House")
    points = [(x, y, z) for z in (0, EAVES) for x, y in PLAN]
    mesh.from_pydata(points, [], [range(n)[::-1], range(n, 2 * n), *walls])
    house = bpy.data.objects.new("House", mesh)
    bpy.data.collections[0].objects.link(house)
    house.select_set(True)
    bpy.context.view_layer.objects.active = house
    view = ui.space.region_3d
    view.view_location, view.view_distance = (2.7, 0, 2), 29
    view.view_rotation = Euler((1.2, 0, 0.42)).to_quaternion()
    ui.space.overlay.show_cursor = False
    overlay = ui.space.overlay
    overlay.show_floor = overlay.show_axis_x = overlay.show_axis_y = False
    with ui.context():
        bpy.ops.ed.undo_push()


def roof():
    return next((obj for obj in bpy.data.objects if obj.name.endswith(" Roof")), None)


def settings():
    return roof().roofwright


def marks(name):
    attribute = settings().plan.data.attributes.get(name)
    return [item.value for item in attribute.data if item.value] if attribute else []


def gables():
    """Each has two rakes."""
    return sum(item.value == 2 for item in roof().data.attributes["roof_edge_kind"].data) / 2


def select(ui, mode, *corners):
    """The vertices at the top of these corners of the plan, and the edges between them."""
    with ui.context():
        bpy.ops.mesh.select_mode(type=mode)
        bpy.ops.mesh.select_all(action="DESELECT")
        bm = bmesh.from_edit_mesh(bpy.data.meshes["House"])
        wanted = {len(PLAN) + corner for corner in corners}
        for element in bm.verts if mode == "VERT" else bm.edges:
            if {vert.index for vert in getattr(element, "verts", [element])} <= wanted:
                element.select_set(True)
        bmesh.update_edit_mesh(bpy.data.meshes["House"])
        bpy.ops.ed.undo_push()
    yield
    yield


def east_end():
    return round(max(vertex.co.x for vertex in roof().data.vertices), 3)


def slopes():
    return {round(item.value) for item in roof().data.attributes["roof_slope"].data}


def press_twice_on_the_cube(ui):
    ui.space.show_region_ui, ui.space.region_3d.view_distance = True, 9
    yield from until(lambda: ui.region("UI").width > 1)
    yield from ui.click(*ui.sidebar(*TAB))
    yield from ui.click(*ui.sidebar(*GENERATE))
    yield from until(roof)
    assert (east_end(), settings().join, round(settings().thickness, 3)) == (1.16, True, 0.06)

    redo = ui.region("HUD")
    yield from ui.click(redo.x + 15, redo.y + 12)
    yield from until(lambda: redo.height > 100)
    for key, style, pitch in (("M", "MANSARD", 20), ("H", "HIP", 45)):
        yield from ui.click(redo.x + 200, redo.y + redo.height - 42)
        yield from ui.press(key)
        yield from until(lambda: roof() and settings().style == style)  # noqa: B023
        assert round(math.degrees(settings().pitch)) == pitch
        yield from ui.screenshot(f"redo-{key}.png")
    yield from ui.click(redo.x + 15, redo.y + redo.height - 12)

    settings().overhang = 0.25
    yield from until(lambda: east_end() == 1.25)
    built = bpy.data.objects.keys()
    for place in (None, (0, -1, -0.5)):  # with the roof selected, and then the cube
        yield from ui.click(*ui.pixel(place)) if place else ()
        yield from ui.click(*ui.sidebar(*GENERATE))
        yield from until(lambda: bpy.context.window_manager.operators[-1].name == "Generate Roof")
        assert (bpy.data.objects.keys(), east_end()) == (built, 1.25)

    yield from ui.press("TAB", at=ui.pixel((0, 0, 0)))
    yield from until(lambda: bpy.context.mode == "EDIT_MESH")
    yield from ui.click(*ui.sidebar(*GENERATE))  # all six sides are selected
    yield from ui.press("TAB", at=ui.pixel((0, 0, 0)))
    yield from until(lambda: bpy.context.mode == "OBJECT")
    assert (bpy.data.objects.keys(), east_end()) == (built, 1.25)


def mark_on_the_roof(ui):
    yield from ui.click(*ui.pixel((0, -0.5, 1.6)))
    yield from ui.press("TAB")
    yield from until(lambda: roof().mode == "EDIT")
    yield from ui.press("TWO")
    yield from ui.click(*ui.pixel((1.25, 0, 0.83)))
    yield from ui.screenshot("on-the-roof.png")
    assert settings().problem == ""
    yield from ui.click(*ui.sidebar(*MARK_GABLE))
    yield from until(lambda: marks("roof_pitch") == [90])
    assert roof().mode == "EDIT"
    for redo in (False, True):
        yield from ui.press("Z", ctrl=True, shift=redo, at=ui.pixel((0, 0, 0)))
        yield from until(lambda: marks("roof_pitch") == [90] * redo)  # noqa: B023
    yield from ui.click(*ui.sidebar(*PITCH))
    yield from ui.type("50")
    yield from until(lambda: 1.17 < roof().data.roofwright.quantities[1] < 1.4)
    yield from until(lambda: not bpy.app.timers.is_registered(handlers._push_undo))
    yield from ui.press("Z", ctrl=True, at=ui.pixel((0, 0, 0)))
    yield from until(lambda: round(math.degrees(settings().pitch)) == 45)
    yield from ui.press("TAB")
    yield from until(lambda: roof().mode == "OBJECT")
    assert (gables(), settings().problem) == (1, ""), settings().problem


def click_to_gable(ui):
    yield from ui.click(*ui.sidebar(*TOOL))
    yield from ui.click(*ui.pixel((1, 0, 1.4)))  # the gable
    yield from until(lambda: gables() == 0)
    yield from ui.click(*ui.pixel((0, -0.5, 1.6)))  # a slope
    yield from until(lambda: gables() == 1)
    yield from ui.click(*ui.pixel((1, 0.3, 1)))  # the top of a wall, through the overhang
    yield from until(lambda: len(marks("roof_kind")) == 2)
    yield from ui.screenshot("tool.png")
    yield from ui.press("Z", ctrl=True)
    yield from until(lambda: (gables(), len(marks("roof_kind"))) == (1, 1))
    assert settings().problem == ""
    yield from ui.press("W")  # back to selecting


def choose_a_preset(ui):
    yield from ui.click(*ui.sidebar(*PRESETS))
    yield from ui.click(*ui.sidebar(*BARN))
    yield from until(lambda: settings().style == "GAMBREL" and slopes() >= {27, 62})
    yield from ui.hover(*ui.pixel((0, -3, 0)))


def tiles():
    """How many are instances, and the material of the covering."""
    instances = bpy.context.evaluated_depsgraph_get().object_instances
    covering = bpy.data.objects.get("Cube Roof Covering")
    return sum(each.is_instance for each in instances), covering and covering.active_material.name


def is_dressed(material):
    order = settings().order
    return order.tiles and tiles() == (order.tiles - order.cut_tiles, material)


def dress(ui):
    yield from ui.click(*ui.sidebar(*DETAILS))
    for key, material in (("P", "Roof Clay"), ("S", "Roof Slate")):
        count = settings().order.tiles
        yield from ui.click(*ui.sidebar(*COVERING))
        yield from ui.press(key)
        yield from until(lambda: is_dressed(material) and settings().order.tiles != count)  # noqa: B023
    assert (settings().gutters, len(roof().children)) == (True, 5)
    yield from ui.press("Z", ctrl=True, at=ui.pixel((0, -3, 0)))
    yield from until(lambda: is_dressed("Roof Clay") and settings().order.tiles == count)
    yield from ui.screenshot("details.png")

    yield from ui.click(*ui.pixel((0.6, 0, 1.5)))
    assert (bpy.context.object.name, shown_roof(bpy.context)) == ("Cube Roof Covering", roof())
    yield from ui.click(*ui.pixel((0, -1, -0.5)))
    yield from ui.type("sx2")
    yield from until(lambda: is_dressed("Roof Clay") and settings().order.tiles > 1.5 * count)
    yield from ui.press("Z", ctrl=True)
    yield from until(lambda: is_dressed("Roof Clay") and settings().order.tiles == count)
    while settings().covering != "NONE":
        yield from ui.press("Z", ctrl=True)
    yield from until(lambda: (roof().children, settings().order.tiles) == ((), 0))
    yield from ui.click(*ui.sidebar(*DETAILS))


def cancel_the_importer(ui):
    windows = bpy.context.window_manager.windows
    with ui.context():
        bpy.ops.import_scene.building_footprints("INVOKE_DEFAULT")
    yield from until(lambda: len(windows) == 2 and windows[1].screen.areas[0].spaces[0].params)
    with bpy.context.temp_override(window=windows[1], area=windows[1].screen.areas[0]):
        bpy.ops.file.cancel()
    yield from until(lambda: len(windows) == 1)


def generate_and_edit(ui):
    add_house(ui)
    yield from ui.click(*ui.sidebar(*GENERATE))
    yield from until(roof)
    assert (settings().style, east_end()) == ("HIP", 10.25)  # as at the last press
    settings().overhang = settings().thickness = 0
    yield from until(lambda: (gables(), east_end()) == (0, 10))

    yield from ui.click(*ui.pixel((-6, -6, 1)))
    yield from ui.press("TAB")
    yield from until(lambda: bpy.context.mode == "EDIT_MESH")
    yield from select(ui, "EDGE", 0, 1, 4, 5)
    yield from ui.click(*ui.sidebar(*MARK_GABLE))
    yield from until(lambda: gables() == 2)

    yield from select(ui, "VERT", 8)
    yield from ui.hover(*ui.pixel((0, 0, 0)))
    yield from ui.type("gx2")
    yield from until(lambda: east_end() == 12)
    yield from ui.press("Z", ctrl=True)
    yield from until(lambda: east_end() == 10)

    yield from select(ui, "EDGE", 7, 8)
    yield from ui.click(*ui.sidebar(*EDGE_PITCH))
    yield from ui.type("60")
    yield from until(lambda: slopes() == {45, 60, 90})
    yield from ui.press("Z", ctrl=True)
    yield from until(lambda: slopes() == {45, 90})
    yield from ui.press("Z", ctrl=True, shift=True)
    yield from until(lambda: slopes() == {45, 60, 90})

    settings().overhang, settings().thickness = 0.4, 0.15
    yield from until(lambda: east_end() == 10.4)
    assert settings().problem == ""
    yield from ui.hover(*ui.pixel((0, -12, 0)))
    yield from ui.screenshot("panel.png")


def dormers():
    """Where the markers are, from west to east."""
    places = (obj.matrix_world.translation for obj in bpy.data.objects if obj.type == "EMPTY")
    return sorted(tuple(round(x, 1) for x in place) for place in places)


def windows():
    """Their middles along X."""
    mesh = roof().data
    kinds = mesh.attributes["roof_face_kind"].data
    panes = np.sort([face.center.x for face in mesh.polygons if kinds[face.index].value == 5])
    groups = np.split(panes, np.flatnonzero(np.diff(panes) > 1) + 1)
    return [round((own[0] + own[-1]) / 2, 1) for own in groups if len(own)]


def fit_dormers(ui):
    yield from ui.press("TAB", at=ui.pixel((0, 0, 0)))
    yield from until(lambda: bpy.context.mode == "OBJECT")
    yield from ui.click(*ui.sidebar(*ADD_DORMER))
    yield from ui.press("ESC", at=ui.pixel((0, -12, 0)))
    yield from ui.click(*ui.sidebar(*ADD_DORMER))
    yield from ui.click(*ui.pixel((0, -12, 0)))  # beside the roof, so it goes on waiting
    assert dormers() == []
    yield from ui.click(*ui.pixel((-1.5, -0.5, 4.21)))
    yield from until(lambda: dormers() == [(-1.5, -0.5, 4.2)] and windows() == [-1.5])
    redo = ui.region("HUD")
    yield from ui.click(redo.x + 15, redo.y + 12)
    yield from until(lambda: redo.height > 100)
    yield from ui.click(redo.x + 200, redo.y + redo.height - 42)
    yield from ui.press("H")
    yield from until(lambda: dormers() and bpy.context.object.roofwright_dormer.style == "HIP")
    yield from ui.screenshot("added.png")
    yield from ui.click(redo.x + 15, redo.y + redo.height - 12)
    yield from ui.hover(*ui.pixel((0, -12, 0)))
    assert (dormers(), windows()) == ([(-1.5, -0.5, 4.2)], [-1.5])

    yield from ui.type("gyy0.4", confirm=False)  # it slides up the slope before it is put down
    yield from until(lambda: dormers() == [(-1.5, -0.1, 4.6)])
    yield from ui.press("ESC")
    yield from until(lambda: dormers() == [(-1.5, -0.5, 4.2)])
    yield from ui.type("gx0.5")
    yield from until(lambda: windows() == [-1])
    yield from ui.press("D", shift=True)
    yield from ui.type("x2.4")
    yield from until(lambda: windows() == [-1, 1.4])
    yield from ui.screenshot("dormer.png")
    yield from ui.click(*ui.sidebar(*DORMER_WIDTH))
    yield from ui.type("9")
    yield from until(lambda: windows() == [-1] and bpy.context.object.roofwright_dormer.refusal)
    yield from ui.screenshot("refused.png")
    yield from ui.press("Z", ctrl=True, at=ui.pixel((0, -12, 0)))
    yield from until(lambda: windows() == [-1, 1.4])
    yield from ui.press("X")
    yield from ui.press("RET")
    yield from until(lambda: windows() == [-1])
    for expected in ([-1, 1.4], [-1], [-1.5], []):
        yield from ui.press("Z", ctrl=True)
        yield from until(lambda: windows() == expected == [x for x, _, _ in dormers()])  # noqa: B023
    yield from ui.press("Z", ctrl=True, shift=True)
    yield from until(lambda: windows() == [-1.5])

    yield from ui.click(*ui.pixel((-6, -6, 1)))  # the house and its roof, without the dormer
    yield from ui.click(*ui.pixel((-6, 1, 6)), shift=True)
    yield from ui.press("D", shift=True)
    yield from ui.type("y20")
    for redo in (True, False, True, False):
        expected = [(-1.5, -0.5, 4.2), (-1.5, 19.5, 4.2)][: 1 + redo]
        yield from until(lambda: dormers() == expected)  # noqa: B023
        yield from ui.press("Z", ctrl=True, shift=not redo)
    yield from until(lambda: len(dormers()) == 2)
    assert settings().problem == ""


def stop_a_long_job(ui):
    with ui.context():
        bpy.ops.object.mode_set(mode="OBJECT")
        bpy.ops.mesh.primitive_grid_add(x_subdivisions=100, y_subdivisions=100, size=999)
    options = bpy.context.window_manager.operator_properties_last("mesh.generate_roof")
    options.individual, options.style, options.thickness = True, "DOME", 0.1  # minutes of work
    before = bpy.data.objects.keys(), bpy.data.meshes.keys()
    yield from ui.click(*ui.sidebar(*GENERATE))
    yield from ui.hover(*ui.pixel((0, 0, 0)))
    yield from ui.press("TAB")
    yield from ui.screenshot("progress.png")
    assert bpy.context.mode == "OBJECT"  # the job is running, and the plan is safe from edits
    yield from ui.press("ESC")
    yield from ui.press("TAB")
    yield from until(lambda: bpy.context.mode == "EDIT_MESH")
    assert (bpy.data.objects.keys(), bpy.data.meshes.keys()) == before


def session():
    ui = Window()
    yield from press_twice_on_the_cube(ui)
    yield from mark_on_the_roof(ui)
    yield from click_to_gable(ui)
    yield from dress(ui)
    yield from choose_a_preset(ui)
    yield from cancel_the_importer(ui)
    yield from generate_and_edit(ui)
    yield from fit_dormers(ui)
    yield from stop_a_long_job(ui)
    print("The session is complete")


if __name__ == "__main__":
    play(session())
