"""A house to put dormers, chimneys and skylights on, and measuring them."""

import bpy
import numpy as np
from blender import meshes as m

from roofwright.geom import FaceKind

PLAN = [(0, 0), (14, 0), (14, 10), (0, 10)]  # under gables at 45°, with wall tops at 3
ATTIC = 14 * 10 * 5 / 2
SIZES = {"width": 2, "height": 1.2, "overhang": 0}
# A wedge under its eaves, and over it a prism that ends in the slope as a pyramid.
DORMER = 2 * 1.2**2 / 2 + 1 * 1.2 + 1 / 3


def house(**options):
    """The plan and its roof."""
    plan = m.extrude(m.add_plan(PLAN, name="House"))
    return plan, m.generate(**{"style": "GABLE"} | options)


def add(sort, x, y, **values):
    """Run the operator, and return the marker."""
    operator = getattr(bpy.ops.object, f"roof_add_{sort}")
    assert operator(location=(x, y, 0), **values) == {"FINISHED"}
    return bpy.context.active_object


def dormer(x=7, y=1, **values):
    """A closed one of the volume DORMER, unless the values say otherwise."""
    return add("dormer", x, y, **SIZES | {"window": "NONE", "pitch": np.pi / 4} | values)


def added(roof):
    """The volume that the fittings add to the house's bare roof."""
    return m.volume(roof, base=3) - ATTIC


def place(obj):
    bpy.context.view_layer.update()
    return obj.matrix_world.translation[:]


def corners(roof, kind):
    """Those of the faces of a kind, in world space."""
    kinds = m.values(roof, "roof_face_kind")
    own = (face for face, found in zip(m.faces(roof), kinds) if found == FaceKind[kind])
    return m.points(roof)[sorted({vertex for face in own for vertex in face})]


def middle(roof, kind):
    """Of the box round the faces of a kind, in plan."""
    points = corners(roof, kind)[:, :2]
    return tuple((points.min(axis=0) + points.max(axis=0)) / 2)


def select(*objects):
    m.activate(objects[0])
    for obj in objects:
        obj.select_set(True)
