"""Making roofs with details, and finding what Blender shows of them."""

import bpy
import numpy as np
from blender import meshes as m

from roofwright.scene.live.handlers import catch_up

TRIM = {"style": "GABLE", "overhang": 0.4, "thickness": 0.15}
ALL = {"covering": "PANTILE", "ridge_caps": True, "gutters": True, "bargeboards": True}


def press(**options):
    """Generate Roof with the usual details. Returns the active object."""
    assert bpy.ops.mesh.generate_roof(**TRIM | ALL | options) == {"FINISHED"}
    return bpy.context.object


def house(ring=m.L_SHAPE, **options):
    """The roof of a new one, whose walls are 3 high."""
    m.activate(m.extrude(m.add_plan(ring)))
    return press(**options)


def detail(parent, name):
    (found,) = (obj for obj in parent.children if name.title() in obj.name)
    return found


def settle():
    bpy.context.view_layer.update()
    catch_up()


def whole_tiles(parent):
    """The world matrices of the instances."""
    covering, instances = detail(parent, "COVERING"), bpy.context.evaluated_depsgraph_get()
    own = (x for x in instances.object_instances if x.is_instance and x.parent.original == covering)
    return np.array([np.array(each.matrix_world) for each in own])


def shown_points(obj):
    """The vertices of its evaluated mesh and of its instances, in world space."""
    found = []
    for each in bpy.context.evaluated_depsgraph_get().object_instances:
        if (each.parent if each.is_instance else each.object).original == obj:
            points = np.zeros(3 * len(each.object.data.vertices), np.float32)
            each.object.data.vertices.foreach_get("co", points)
            matrix = np.array(each.matrix_world)
            found.append(points.reshape(-1, 3) @ matrix[:3, :3].T + matrix[:3, 3])
    return np.concatenate(found)


def box(obj):
    points = shown_points(obj)
    return np.r_[points.min(axis=0), points.max(axis=0)]


def lies_on(parent, roof=None):
    """Whether every whole tile is just over a slope."""
    roof = roof or parent
    places, back = whole_tiles(parent)[:, :3, 3], np.linalg.inv(roof.matrix_world)
    nearest = (roof.closest_point_on_mesh((back @ (*place, 1))[:3])[1] for place in places)
    gaps = [
        np.linalg.norm(roof.matrix_world @ own - type(own)(p)) for own, p in zip(nearest, places)
    ]
    return len(gaps) > 10 and max(gaps) < 0.02


def add_tile():
    """A slab of 0.3 by 0.4 with a material on top and another round it, far from the house."""
    bpy.ops.mesh.primitive_cube_add(size=1, location=(-20, 0, 0))
    tile = bpy.context.object
    tile.name, tile.scale, tile.data.uv_layers[0].name = "Tile", (0.3, 0.4, 0.02), "Glaze"
    for name in ("Rim", "Face"):
        tile.data.materials.append(bpy.data.materials.new(name))
    tile.data.polygons[5].material_index = 1
    return tile
