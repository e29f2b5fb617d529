"""What test_window.py has a user do. It leaves its screenshots in the current folder."""

import sys
from pathlib import Path

import bmesh
import bpy
from mathutils import Euler

sys.path.append(str(Path(__file__).parent))
from window import Window, play, until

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
TAB, GENERATE, EDGE_PITCH, MARK_GABLE = (0.96, 160), (0.45, 48), (0.4, 379), (0.22, 473)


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
    ui.space.show_region_ui, ui.space.overlay.show_cursor = True, False
    overlay = ui.space.overlay
    overlay.show_floor = overlay.show_axis_x = overlay.show_axis_y = False
    with ui.context():
        bpy.ops.ed.undo_push()


def roof():
    return bpy.data.objects.get("House Roof")


def gables():
    return sum(item.value == 1 for item in roof().data.attributes["roof_face_kind"].data)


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


def generate_and_edit(ui):
    add_house(ui)
    yield from until(lambda: ui.region("UI").width > 1)
    yield from ui.click(*ui.sidebar(*TAB))
    yield from ui.click(*ui.sidebar(*GENERATE))
    yield from until(roof)
    assert (gables(), east_end()) == (0, 10)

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

    roof().roofwright.overhang, roof().roofwright.thickness = 0.4, 0.15
    yield from until(lambda: east_end() == 10.4)
    assert roof().roofwright.problem == ""
    yield from ui.hover(*ui.pixel((0, -12, 0)))
    yield from ui.screenshot("panel.png")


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
    yield from generate_and_edit(ui)
    yield from stop_a_long_job(ui)
    print("The session is complete")


if __name__ == "__main__":
    play(session())
