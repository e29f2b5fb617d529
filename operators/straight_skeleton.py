"""mesh.straight_skeleton"""

from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty
from bpy.types import Context, Operator

from ..geom.jobs import Job
from ..scene.properties.options import ReadingProperties
from ..scene.properties.settings import FOR_READING, Settings
from .common import OnPlans, Status, conclude, plan_objects
from .layout import draw_group
from .long_job import LongJob

MODES = (
    ("SKELETON", "Skeleton", "The paths of the corners as the outline shrinks"),
    ("MOTORCYCLES", "Motorcycle Graph", "The tracks of the reflex corners, each until it crashes"),
    ("SLABS", "Slabs", "The sloping strips whose lower envelope is the roof"),
    ("OFFSETS", "Offsets", "A series of mitred contours"),
)


class MESH_OT_straight_skeleton(OnPlans, LongJob, ReadingProperties, Operator):
    bl_idname = "mesh.straight_skeleton"
    bl_label = "Straight Skeleton"
    bl_description = (
        "Make a mesh of the footprints' skeleton, motorcycle graph, slabs or offset contours"
    )
    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    mode: EnumProperty(name="Mode", description="What the mesh shows", items=MODES)
    distance: FloatProperty(
        name="Distance",
        description="From one contour to the next; outward if negative",
        subtype="DISTANCE",
        default=0.25,
        soft_min=-10,
        soft_max=10,
        step=1,
    )
    count: IntProperty(
        name="Count", description="How many contours", default=4, min=1, soft_max=100
    )
    use_height: BoolProperty(
        name="Raise",
        description="Lift each point to its height on a 45° roof, instead of leaving it flat",
    )

    def draw(self, context: Context) -> None:
        assert self.layout
        self.layout.use_property_split = True
        self.layout.prop(self, "mode")
        if self.mode == "OFFSETS":
            self.layout.prop(self, "distance")
            self.layout.prop(self, "count")
        if self.mode != "SLABS":
            self.layout.prop(self, "use_height")
        draw_group(self.layout, self, "PLAN")

    def work(self, context: Context) -> Job[Status]:
        from ..scene.actions import diagrams

        if self.mode == "OFFSETS" and not self.distance:
            self.report({"ERROR"}, "The distance is 0; make it positive, or negative for outward")
            return {"CANCELLED"}
        draw = {
            "SKELETON": diagrams.skeleton,
            "MOTORCYCLES": diagrams.motorcycles,
            "SLABS": diagrams.slabs,
            "OFFSETS": diagrams.offsets(self.distance, self.count),
        }[self.mode]
        settings = Settings(**{name: getattr(self, name) for name in FOR_READING})
        flat = not self.use_height and self.mode != "SLABS"
        assert context.scene
        tally = yield from diagrams.diagram_job(
            plan_objects(context), settings, draw, flat, self.mode.title(), context.scene
        )
        if tally.roofed and not tally.created and not tally.failures:
            causes = {
                "MOTORCYCLES": "no corner is reflex, so no motorcycle starts",
                "OFFSETS": "the footprint closes before the first contour; lessen the distance",
            }
            # Cancelling would close the redo panel, where the remedy is.
            self.report({"WARNING"}, f"Nothing to show: {causes[self.mode]}")
            return {"FINISHED"}
        return conclude(self, context, tally, "Traced", "skeleton")
