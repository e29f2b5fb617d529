"""How format_1.blend was made, in Blender 3.4. It stands for users' files: never save it again."""

import math
from pathlib import Path

import bmesh
import bpy

bpy.ops.wm.read_homefile(use_empty=True)


def add(name, points, faces):
    obj = bpy.data.objects.new(name, bpy.data.meshes.new(name))
    obj.data.from_pydata(points, [], faces)
    bpy.context.scene.collection.objects.link(obj)
    bpy.ops.object.select_all(action="DESELECT")
    obj.select_set(True)
    bpy.context.view_layer.objects.active = obj
    return obj


box = [(x, y, z) for z in (0, 3) for x, y in ((0, 0), (10, 0), (10, 4), (0, 4))]
walls = [(i, (i + 1) % 4, (i + 1) % 4 + 4, i + 4) for i in range(4)]
add("House", box, [(3, 2, 1, 0), (4, 5, 6, 7), *walls])
bpy.ops.mesh.generate_roof(
    style="GABLE", pitch=math.radians(30), overhang=0.5, rake_overhang=0.25, thickness=0.15
)

squares = [(8 * i + x, y, 0) for i in range(3) for x, y in ((0, 0), (4, 0), (4, 4), (0, 4))]
sheds = add("Sheds", squares, [range(i, i + 4) for i in (0, 4, 8)])
sheds.location.y = 10
for name, kind, value in (
    ("roof_style", "INT", 7),
    ("roof_ridge_height", "FLOAT", 2),
    ("roof_direction", "FLOAT", 90),
):
    sheds.data.attributes.new(name, kind, "FACE").data[1].value = value
bpy.ops.object.mode_set(mode="EDIT")
bpy.ops.mesh.select_all(action="DESELECT")
for edge in bmesh.from_edit_mesh(sheds.data).edges:
    edge.select_set(all(vert.co.x == 0 for vert in edge.verts))
bpy.ops.mesh.roof_set_kind(kind="GABLE")
for face in list(bmesh.from_edit_mesh(sheds.data).faces)[:2]:
    face.select_set(True)
bpy.ops.mesh.generate_roof()
bpy.ops.object.mode_set(mode="OBJECT")
bpy.ops.wm.save_as_mainfile(filepath=str(Path(__file__).with_name("format_1.blend")), compress=True)
