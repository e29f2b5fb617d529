"""Houses modelled from boxes in the ways that people do, and a judge of their roofs.

The judge looks only at the finished triangles, along upright lines. Pitches are 45°.
"""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import bpy
import numpy as np
import shapely
from blender import meshes as m
from mathutils import Matrix

TRIM = {"overhang": 0.35, "thickness": 0.12}
SLACK = 0.005
WAYS = "united", "one mesh", "objects"


class Box(NamedTuple):
    west: float
    east: float
    south: float
    north: float
    top: float
    bottom: float = 0.0

    @property
    def ring(self):
        west, east, south, north, *_ = self
        return [(west, south), (east, south), (east, north), (west, north)]

    def roof(self, eaves, **changes):
        """Heights in plan, with slopes from the sides named by their initials. -inf outside."""
        west, east, south, north, top, _ = self._replace(**changes)

        def heights(x, y):
            runs = dict(zip("WESN", (x - west, east - x, y - south, north - y)))
            rise = np.min([runs[side] for side in eaves] or [0 * x], axis=0)
            return np.where(np.min(list(runs.values()), axis=0) > 0, top + rise, -np.inf)

        return heights


@dataclass
class House:
    boxes: list[Box]
    roofs: list  # from `Box.roof`; the boxes' own tops need not be listed
    options: dict = field(default_factory=dict)
    hollows: list[Box] = field(default_factory=list)  # cut out of every box
    lowest: float | None = None  # the lowest wall top that has a roof, if not the first box's

    def heights(self, points):
        tops = [box.roof("")(*points.T) for box in self.boxes]
        for hollow in self.hollows:
            is_over = np.isfinite(hollow.roof("")(*points.T))
            floor = hollow.bottom if hollow.bottom > 0 else -np.inf
            tops = [np.where(is_over & (z <= hollow.top), z.clip(None, floor), z) for z in tops]
        return np.max([*tops, *(roof(*points.T) for roof in self.roofs)], axis=0)


class Model:
    """A house in an otherwise empty scene, turned, moved and scaled, with its objects selected."""

    def __init__(self, house, way="united", scale=1.0, seed=0):
        bpy.data.batch_remove(bpy.data.objects)
        self.house, self.scale, rng = house, scale, np.random.default_rng(seed)
        self.placing = Matrix.Scale(scale, 4) @ Matrix.Translation(rng.uniform(-25, 25, 3))
        self.placing @= Matrix.Rotation(rng.uniform(0, math.tau), 4, "Z")
        self.objects = [add_box(box) for box in house.boxes]
        if way == "united":
            for other in self.objects[1:]:
                combine(self.objects[0], other, "UNION")
            del self.objects[1:]
        for obj in self.objects:
            for hollow in house.hollows:
                combine(obj, add_box(hollow), "DIFFERENCE")
        bpy.context.view_layer.objects.active = self.objects[0]
        if way == "one mesh" and self.objects[1:]:
            bpy.ops.object.join()
            del self.objects[1:]
        for obj, box in zip(self.objects, house.boxes):
            # Separate objects are unit cubes, each with a transform of its own.
            own = Matrix.LocRotScale((box.west, box.south, box.bottom), None, _sizes(box))
            own = self.placing @ own if way == "objects" else Matrix()
            obj.data.transform(own.inverted() @ self.placing)
            obj.matrix_world = own
        bpy.context.view_layer.update()
        corners = np.concatenate([box.ring for box in house.boxes])
        self.points = rng.uniform(corners.min(axis=0) - 1, corners.max(axis=0) + 1, (2500, 2))

    def generate(self, **options):
        """Returns the new objects. Lengths are given as in the house's own drawing."""
        options = {"join": True} | self.house.options | options
        for name in options.keys() & {*TRIM, "ignore_steps"}:
            options[name] *= self.scale
        before = set(bpy.data.objects)
        assert bpy.ops.mesh.generate_roof(**options) == {"FINISHED"}
        roofs = [obj for obj in bpy.data.objects if obj not in before]
        assert [roof.roofwright.problem for roof in roofs] == [""] * len(roofs)
        return roofs

    def triangles(self, objects):
        """In the coordinates of the house's drawing."""
        back, found = np.linalg.inv(self.placing), []
        for obj in objects:
            obj.data.calc_loop_triangles()
            corners = np.array([triangle.vertices for triangle in obj.data.loop_triangles])
            found.append((m.points(obj) @ back[:3, :3].T + back[:3, 3])[corners])
        return np.concatenate(found)

    def check_heights(self, roofs):
        house, points = self.house, self.points
        lowest = house.lowest or house.boxes[0].top
        if roofs:
            assert abs(self.triangles(roofs)[..., 2].min() - lowest) < SLACK, "the lowest roof"
        wanted = house.heights(points)
        around = [house.heights(points + step) for step in SLACK / 3 * np.array([(1, 1), (-1, -1)])]
        is_judged = np.isclose(around, wanted, 0, SLACK).all(axis=0)  # not on the brink of a step
        found = crossings(self.triangles([*self.objects, *roofs]), points)[0].max(axis=1)
        wrong = np.flatnonzero(is_judged & ~np.isclose(found, wanted, 0, SLACK))
        assert not len(wrong), f"{found[wrong[0]]} over {points[wrong[0]]}, not {wanted[wrong[0]]}"

    def check_solid(self, objects):
        """Closed, and nowhere inside itself."""
        assert all(map(m.is_closed, objects)), "not closed"
        assert set(np.unique(self.depths(objects))) <= {0, 1}, "it cuts itself"

    def check_rooms(self, roofs):
        heights = crossings(self.triangles(roofs), self.points)[0]
        for box in self.house.boxes:
            yards = [hollow.ring for hollow in self.house.hollows if hollow.bottom < 0]
            plan = shapely.Polygon(box.ring, yards).buffer(-SLACK)
            over = heights[shapely.contains_xy(plan, self.points)]
            assert not ((over > box.bottom + SLACK) & (over < box.top - SLACK)).any(), box

    def depths(self, objects):
        """How many solids each line is inside, after each face that it crosses on its way up."""
        heights, steps = crossings(self.triangles(objects), self.points)
        order = (heights + steps * SLACK / 5).argsort(axis=1)  # leave one before entering the next
        return np.take_along_axis(steps, order, axis=1).cumsum(axis=1)


def crossings(triangles, points):
    """Where upright lines meet each triangle, or -inf, and +1 or -1 where they enter or leave."""
    frames = (triangles[:, 1:] - triangles[:, :1]).transpose(0, 2, 1)
    areas = np.linalg.det(frames[:, :2])
    triangles, frames, areas = (x[np.abs(areas) > 1e-8] for x in (triangles, frames, areas))
    shares = np.linalg.inv(frames[:, :2]) @ (points.T - triangles[:, 0, :2, None])
    is_hit = (shares > 0).all(axis=1) & (shares.sum(axis=1) < 1)
    heights = triangles[:, 0, 2:] + (frames[:, 2, :, None] * shares).sum(axis=1)
    return np.where(is_hit, heights, -np.inf).T, (is_hit * -np.sign(areas)[:, None]).T


def add_box(box, name="House"):
    walls = [(i, (i + 1) % 4, (i + 1) % 4 + 4, i + 4) for i in range(4)]
    corners = [(*corner, z) for z in (box.bottom, box.top) for corner in box.ring]
    return m.add_mesh(corners, [(3, 2, 1, 0), (4, 5, 6, 7), *walls], name=name)


def combine(obj, other, operation):
    """By Blender's own boolean. The other object is used up."""
    boolean = obj.modifiers.new("Boolean", "BOOLEAN")
    boolean.object, boolean.operation = other, operation
    with bpy.context.temp_override(object=obj):
        bpy.ops.object.modifier_apply(modifier=boolean.name)
    bpy.data.objects.remove(other)


def _sizes(box):
    return box.east - box.west, box.north - box.south, box.top - box.bottom
