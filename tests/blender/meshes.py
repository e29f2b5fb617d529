"""Making meshes for the tests, and measuring what the operators made of them."""

import os
import shutil
import subprocess
import sys
from collections import Counter
from itertools import pairwise
from pathlib import Path

import bmesh
import bpy
import numpy as np
import pytest
import roofcheck

from roofwright.geom.jobs import run_job
from roofwright.scene.live.update import update_job

ROOT = Path(__file__).resolve().parents[2]
# A distribution's Blender takes the first Python on the path for its own.
SYSTEM_PYTHON = {"PATH": "/usr/bin:/bin"} if sys.platform == "linux" else {}

RECTANGLE = [(0, 0), (10, 0), (10, 4), (0, 4)]
L_SHAPE = [(0, 0), (10, 0), (10, 4), (4, 4), (4, 10), (0, 10)]
BOW_TIE = [(0, 0), (4, 4), (4, 0), (0, 4)]


def hip_volume(length, width, slope=1.0):
    """Under a hip roof on a rectangle: a prism, and a pyramid split between its ends."""
    height = slope * width / 2
    return (length - width) * width * height / 2 + width**2 * height / 3


HIP = hip_volume(10, 4)
GABLED = 10 * 4 * 2 / 2
L_HIP = hip_volume(16, 4)  # a mitred bend adds as much outside as it takes inside


def add_mesh(points, faces, edges=(), name="Plan"):
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata([(*point, 0)[:3] for point in points], edges, faces)
    for elements in (mesh.vertices, mesh.edges, mesh.polygons):
        elements.foreach_set("select", [False] * len(elements))
    obj = bpy.data.objects.new(name, mesh)
    bpy.context.scene.collection.objects.link(obj)
    obj.select_set(True)
    bpy.context.view_layer.objects.active = obj
    return obj


def add_plan(*rings, name="Plan"):
    """One face a ring, sharing no vertices."""
    starts = np.cumsum([0, *map(len, rings)]).tolist()
    faces = [range(a, b) for a, b in pairwise(starts)]
    return add_mesh([point for ring in rings for point in ring], faces, name=name)


def add_tiles(cells, size=4):
    """Squares of a grid, sharing their vertices."""
    indices = {}
    faces = [
        [indices.setdefault(point, len(indices)) for point in tile(*cell, size)] for cell in cells
    ]
    return add_mesh(indices, faces)


def tile(x, y, size=4):
    return [(size * (x + i), size * (y + j)) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]


def moved(ring, x=0, y=0, z=0):
    return [(a + x, b + y, z) for a, b in ring]


def extrude(obj, height=3):
    """Turn a plan into a closed building."""
    bm = bmesh.new()
    bm.from_mesh(obj.data)
    floor = list(bm.faces)
    rim = [(loop.vert, loop.link_loop_next.vert) for face in floor for loop in face.loops]
    rim = [(a, b) for a, b in rim if len(bm.edges.get((a, b)).link_faces) == 1]
    above = {vert: bm.verts.new((*vert.co.xy, vert.co.z + height)) for vert in list(bm.verts)}
    for face in floor:
        bm.faces.new([above[vert] for vert in face.verts])
        face.normal_flip()
    for a, b in rim:
        bm.faces.new([a, b, above[b], above[a]])
    bm.to_mesh(obj.data)
    bm.free()
    return obj


def edit(obj, faces=None, edges=None):
    """Enter Edit Mode and select the faces or edges whose centres pass a test."""
    if obj.mode != "EDIT":
        bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_mode(type="EDGE" if edges else "FACE")
    bm = bmesh.from_edit_mesh(obj.data)
    for element in [*bm.faces, *bm.edges, *bm.verts]:
        element.select_set(False)
    for element in bm.edges if edges else bm.faces:
        centre = np.mean([vert.co for vert in element.verts], axis=0)
        element.select_set(bool((edges or faces)(*centre)))
    bm.select_flush_mode()
    bmesh.update_edit_mesh(obj.data)


def everything(x, y, z):
    return True


def top(x, y, z):
    return z == 3


def mark(obj, name, domain, value, data_type="FLOAT"):
    """Add an attribute, from a function of each element's centre (for a corner, its edge's)."""
    mesh = obj.data
    elements = {
        "FACE": mesh.polygons,
        "EDGE": mesh.edges,
        "CORNER": [mesh.edges[loop.edge_index] for loop in mesh.loops],
    }[domain]
    centres = [np.mean([mesh.vertices[i].co for i in e.vertices], axis=0) for e in elements]
    kind = {"FLOAT": float, "INT": int}[data_type]
    found = [kind(value(*centre)) for centre in centres]
    mesh.attributes.new(name, data_type, domain).data.foreach_set("value", found)


def generate(**options):
    """Run the operator and return the one object that it made."""
    before = set(bpy.data.objects)
    assert bpy.ops.mesh.generate_roof(**options) == {"FINISHED"}
    (roof,) = set(bpy.data.objects) - before
    return roof


def attach(**options):
    """Run the operator with Attach, and end in Object Mode."""
    before = set(bpy.data.objects)
    assert bpy.ops.mesh.generate_roof(output="ATTACH", **options) == {"FINISHED"}
    assert set(bpy.data.objects) == before
    bpy.ops.object.mode_set(mode="OBJECT")


def refusal(**options):
    """Run the operator, see that it says one sentence and changes nothing, and return that."""
    before = _state()
    with pytest.raises(RuntimeError) as caught:
        bpy.ops.mesh.generate_roof(**options)
    message = str(caught.value).strip()
    assert "Traceback" not in message
    assert "\n" not in message
    assert ". " not in message
    assert _state() == before
    return message


def _state():
    for obj in bpy.data.objects:
        obj.update_from_editmode()
    meshes = [
        (mesh.name, str([v.co[:] for v in mesh.vertices]), [f.vertices[:] for f in mesh.polygons])
        for mesh in bpy.data.meshes
    ]
    return meshes, bpy.data.objects.keys()


def points(obj):
    """The vertices in world space."""
    bpy.context.view_layer.update()
    matrix = np.array(obj.matrix_world)
    return np.array([vertex.co for vertex in obj.data.vertices]) @ matrix[:3, :3].T + matrix[:3, 3]


def faces(obj):
    """The faces, counter-clockwise from the side that Blender shows as the front."""
    step = -1 if obj.matrix_world.is_negative else 1
    return [face.vertices[:][::step] for face in obj.data.polygons]


def volume(obj, base=0.0):
    """Between the faces and the level `base`; for a closed mesh, its volume."""
    return roofcheck.volume(points(obj) - (0, 0, base), faces(obj))


def height(obj):
    return points(obj)[:, 2].max()


def pitches(obj):
    """Each face's angle to the horizontal in world space, in degrees, in ascending order."""
    found, world = [], points(obj)
    for face in faces(obj):
        corners = world[list(face)] - world[face[0]]
        x, y, z = np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0)
        found.append(np.degrees(np.arctan2(np.hypot(x, y), z)))
    return sorted(found)


def is_closed(obj):
    """Manifold, with consistent normals and nothing loose."""
    bm = bmesh.new()
    bm.from_mesh(obj.data)
    closed = all(edge.is_contiguous for edge in bm.edges) and all(v.link_faces for v in bm.verts)
    bm.free()
    return closed and not obj.data.copy().validate()


def selected(elements):
    return [element.index for element in elements if element.select]


def install_as_addon(folder):
    ignored = shutil.ignore_patterns(".*", "build", "dist", "docs", "tests", "venv")
    shutil.copytree(ROOT, folder / "scripts/addons/roofwright", ignore=ignored)


def run(command, folder, **environment):
    """Run a program with Blender's user files in `folder`, and return what it printed."""
    environment = {**os.environ, "BLENDER_USER_RESOURCES": str(folder), **environment}
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, timeout=300
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def activate(obj, mode="OBJECT"):
    """Make it the one selected object."""
    if bpy.context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    bpy.ops.object.select_all(action="DESELECT")
    obj.select_set(True)
    bpy.context.view_layer.objects.active = obj
    bpy.ops.object.mode_set(mode=mode)


def move(obj, places):
    """Put vertices, by index, in new places, in either mode."""
    mesh = obj.data
    vertices = list(bmesh.from_edit_mesh(mesh).verts if mesh.is_editmode else mesh.vertices)
    for index, place in places.items():
        vertices[index].co = (*place, 0)[:3]
    bmesh.update_edit_mesh(mesh) if mesh.is_editmode else mesh.update()


def update(roof):
    """Update one roof as the operator does, and return the account of it."""
    bpy.context.view_layer.update()
    done = run_job(update_job(roof, bpy.context.scene))
    done.apply()
    return done


def bounds(obj):
    return [*points(obj).min(axis=0), *points(obj).max(axis=0)]


def values(obj, attribute):
    return [item.value for item in obj.data.attributes[attribute].data]


def materials(obj):
    """How many faces have each material."""
    slots = [material and material.name for material in obj.data.materials]
    return Counter(slots[face.material_index] for face in obj.data.polygons)
