"""mesh.generate_roof"""

from typing import Any

from bpy.props import BoolProperty, EnumProperty, StringProperty
from bpy.types import Context, Event, Operator

from ..geom.jobs import Job
from ..scene.live.active import shown_roof, shown_size
from ..scene.properties.callbacks import PLAN_TYPES
from ..scene.properties.options import NAMES, PitchFields, RoofProperties, read_settings
from ..scene.properties.settings import SHOWN, STORED
from ..scene.properties.starting import suggest
from ..scene.properties.stored import TILE, stored_roof
from ..scene.properties.view import view_of
from .common import OnPlans, Status, conclude, pitch_is_valid, plan_objects
from .layout import draw_details, draw_group, draw_shape
from .long_job import LongJob

SETTINGS = (*STORED, "tile")


class MESH_OT_generate_roof(OnPlans, LongJob, RoofProperties, PitchFields, Operator):
    bl_idname = "mesh.generate_roof"
    bl_label = "Generate Roof"
    bl_description = (
        "Put a roof on the selected faces or closed edge loops, "
        "or in Object Mode on the selected meshes, curves and texts"
    )
    bl_options = {"REGISTER", "UNDO"}  # noqa: RUF012

    output: EnumProperty(
        name="Output",
        description="Where the roof goes",
        items=(
            ("OBJECT", "New Object", "Make a separate roof, which stays editable"),
            ("ATTACH", "Attach", "Replace the faces with the roof, welded to the walls"),
        ),
    )

    tile: StringProperty(name="Tile", description=TILE)

    replace: BoolProperty(
        name="Replace",
        description="Update a roof that is there already, instead of adding another",
        options={"SKIP_SAVE"},
    )

    def draw(self, context: Context) -> None:
        assert self.layout
        self.layout.use_property_split, self.layout.use_property_decorate = True, False
        draw_shape(self.layout, self.properties)
        draw_details(self.layout, self.properties, is_brief=True)
        draw_group(self.layout, self.properties, "HEIGHTS")
        draw_group(self.layout, self.properties, "PLAN")
        self.layout.prop(self, "output")

    def invoke(self, context: Any, event: Event) -> Status:
        """It builds what the sidebar shows, and that is a roof's own settings if there is one."""
        given: Any = self.properties.is_property_set
        asked = {name for name in SETTINGS if given(name)}
        self.replace = self.replace or not given("replace")
        self._take_settings(context)
        suggest(self.properties, shown_size(context), {n for n in NAMES if given(n)})
        self._at_start = {k: v for k, v in vars(read_settings(self)).items() if k not in asked}
        return self.start(context)

    def check(self, context: Any) -> bool:
        """The redo panel calls this before it builds the roof again."""
        if hasattr(self, "_at_start"):
            suggest(self.properties, shown_size(context))
        return True

    def work(self, context: Any) -> Job[Status]:
        from ..scene.actions.generate import generate_job, replace_job  # numpy is slow to load

        given: Any = self.properties.is_property_set
        for name, option in SHOWN.items():
            value = getattr(self, name)
            is_pitch = option.type == "PITCH" and (value or option.default is not None)
            if is_pitch and not pitch_is_valid(self, value, option.label.lower()):
                return {"CANCELLED"}
            if option.switch and given(name) and not given(f"use_{name}"):
                setattr(self, f"use_{name}", True)  # a script that passes a value means it
        changed = self._changed()
        if self.replace:
            self._take_settings(context)
        settings = read_settings(self, attached=self.output == "ATTACH")
        is_laid = settings.covering == "CUSTOM" and settings.tile
        tile = context.blend_data.objects.get(settings.tile) if is_laid else None
        if is_laid and getattr(tile, "type", "") not in PLAN_TYPES:
            self.report({"ERROR"}, f'There is no mesh, curve or text "{self.tile}" to be the Tile')
            return {"CANCELLED"}
        assert context.scene
        objects = [obj for obj in plan_objects(context, or_roofs=self.replace) if obj != tile]
        arguments = objects, settings, context.scene
        job = replace_job(*arguments, changed) if self.replace else generate_job(*arguments)
        tally = yield from job
        view, is_refused = view_of(context), tally.failures and not tally.roofed
        view.refusal = str(tally.failures[0]) if is_refused else ""
        view.refused = getattr(context.active_object, "name_full", "")
        verb = "Updated the roof of" if tally.updated and not tally.created else "Roofed"
        if settings.attached and tally.roofed and hasattr(self, "_at_start"):
            tally.notes.append("An attached roof is final once you leave the redo panel")
        return conclude(self, context, tally, verb, "roof")

    def _take_settings(self, context: Context) -> None:
        """Those of the roof that is there already, but for any that are given."""
        given: Any = self.properties.is_property_set
        if stored := stored_roof(shown_roof(context)):
            for name in (name for name in NAMES if not given(name)):
                setattr(self, name, getattr(stored, name))
            if not given("tile"):
                self.tile = read_settings(stored).tile

    def _changed(self) -> list[str]:
        """The settings that a roof which is there already is to get. It keeps the others."""
        if at_start := getattr(self, "_at_start", None):
            now = vars(read_settings(self))
            return [n for n in SETTINGS if n not in at_start or at_start[n] != now[n]]
        given: Any = self.properties.is_property_set
        return [name for name in SETTINGS if given(name)]
