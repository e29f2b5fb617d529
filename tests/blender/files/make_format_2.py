"""How format_2.blend was made, in Blender 3.4. It stands for users' files: never save it again."""

from pathlib import Path

import bpy

bpy.ops.wm.read_homefile(use_empty=True)


def add(name, west, east, south, north, top):
    ring = (west, south), (east, south), (east, north), (west, north)
    walls = [(i, (i + 1) % 4, (i + 1) % 4 + 4, i + 4) for i in range(4)]
    obj = bpy.data.objects.new(name, bpy.data.meshes.new(name))
    points = [(x, y, z) for z in (0, top) for x, y in ring]
    obj.data.from_pydata(points, [], [(3, 2, 1, 0), (4, 5, 6, 7), *walls])
    bpy.context.scene.collection.objects.link(obj)
    obj.select_set(True)
    return obj.data


house, garage = add("House", 0, 12, 0, 8, 6), add("Garage", 12, 19, 1, 7, 2)
add("Chimney", 4, 5, 3, 4, 13)
for name, ends, value in (("roof_eave_height", (4, 5), 2), ("roof_overhang", (6, 7), 1)):
    house.attributes.new(name, "FLOAT", "EDGE").data[house.edge_keys.index(ends)].value = value
garage.attributes.new("roof_style", "INT", "FACE").data[1].value = 1
bpy.ops.mesh.generate_roof(
    style="GABLE", overhang=0.5, join=True, use_upright=True, level_eaves=True, ignore_steps=0.25
)
bpy.ops.object.roof_add_dormer(location=(8, 7, 0), style="HIP", width=2, height=1, overhang=0.2)
bpy.ops.object.roof_add_chimney(location=(16, 3, 0), width=1, depth=0.5, height=1)
bpy.ops.object.roof_add_skylight(location=(8, 1.5, 0), width=0.8, length=1, count=2, spacing=2)
roof = bpy.data.objects["House Roof"].roofwright
roof.tile = bpy.data.objects[add("Tile", -3, -2.5, 0, 0.8, 0.02).name]
roof.covering, roof.wear, roof.seed, roof.eaves = "CUSTOM", 0.5, 7, "OPEN"
roof.ridge_caps = roof.gutters = roof.bargeboards = True
roof.gutter_shape, roof.rafter_spacing = "BOX", 1.5
bpy.data.objects["House Roof Gutters"].data.materials[0] = bpy.data.materials.new("Copper")
bpy.ops.wm.save_as_mainfile(filepath=str(Path(__file__).with_name("format_2.blend")), compress=True)
