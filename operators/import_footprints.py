"""import_scene.building_footprints"""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, StringProperty
from bpy.types import Context, Event, Operator

from ..geom.choices import OFFERED_STYLES
from ..geom.jobs import Job, between
from ..geom.options import TOWN_OPTIONS
from ..scene.properties.options import enum_items, pitch_property
from ..scene.properties.pitch_units import converted_pitches
from ..scene.properties.settings import stored_degrees
from ..scene.properties.starting import switch_on
from .common import Status, pitch_is_valid
from .layout import draw_pitch, zero_worded
from .long_job import LongJob

PITCH_TIP = "Slope where the tags give none (0 for automatic)"
LABELS = {
    "coordinates": "the Coordinates option",
    "field": "the Fields option",
    "layer": "the Layer option",
    "bbox": "the Box option",
    "elevation": "the Ground option",
}
SUFFIXES = (
    ".geojson", ".json", ".geojsonl", ".geojsons", ".jsonl", ".ndjson", ".osm", ".xml", ".gz",
    ".bz2", ".zip",
)  # fmt: skip
READING = 0.05  # the share of an import that reading the file takes


def _metres(name: str, description: str, default: float = 0, least: float = 0) -> Any:
    return FloatProperty(
        name=name, description=f"{description}, in metres", default=default, min=least, max=100
    )


class IMPORT_SCENE_OT_building_footprints(LongJob, Operator):
    bl_idname = "import_scene.building_footprints"
    bl_label = "Import Footprints"
    bl_description = "Make buildings with editable roofs from the footprints in a map file"
    bl_options = {"UNDO"}  # noqa: RUF012

    filepath: StringProperty(
        name="File", description="The map file to read", subtype="FILE_PATH", options={"HIDDEN"}
    )
    filter_glob: StringProperty(
        description="The files that the browser shows",
        default="*.geojson;*.json;*.geojsonl;*.geojsons;*.jsonl;*.ndjson",  # as it was released
        options={"HIDDEN"},
    )
    style: EnumProperty(
        name="Style",
        description="The roof of a building whose tags name no shape",
        items=enum_items(OFFERED_STYLES),
        default=1,
    )
    pitch: pitch_property(PITCH_TIP, default=0)
    __annotations__ |= converted_pitches({"pitch": PITCH_TIP})
    wall_height: _metres("Wall Height", "Height of the walls where the tags give none", 6, 0.01)
    __annotations__ |= {name: _metres(row.label, row.town) for name, row in TOWN_OPTIONS.items()}
    join: BoolProperty(
        name="Join",
        description="Give buildings that touch party walls, and end low roofs at high walls",
    )
    coordinates: EnumProperty(
        name="Coordinates",
        description="What the numbers in the file are",
        items=(
            ("AUTO", "Automatic", "Go by the system that the file names, and its footprints' size"),
            ("LONLAT", "Longitude and Latitude", "Degrees on WGS 84"),
            ("METRES", "Metres", "A projected or local grid"),
            ("MERCATOR", "Web Mercator", "EPSG:3857, which stretches lengths"),
            ("FEET", "Feet", "A projected or local grid, such as a US state plane"),
        ),
    )
    fields: StringProperty(
        name="Fields",
        description="The file's own columns to read as tags, such as: height=HGT:ft, name=LABEL",
    )
    layer: StringProperty(
        name="Layer",
        description="The map to read, in a zip archive that holds several",
        options={"SKIP_SAVE"},
    )
    bbox: StringProperty(
        name="Box",
        description="Read only the buildings that reach into this box: west, south, east, north",
    )
    use_elevation: BoolProperty(
        name="Elevation", description="Stand each building at the height of its ground"
    )
    elevation: StringProperty(
        name="Ground",
        description="The column with the height of the ground, or nothing for the third "
        "coordinate. End it in :ft for feet, or in :eaves if it is the top of the walls",
    )

    @classmethod
    def poll(cls, context: Context) -> bool:
        if context.mode != "OBJECT":
            cls.poll_message_set("Switch to Object Mode")
        return context.mode == "OBJECT"

    def draw(self, context: Context) -> None:
        assert self.layout
        self.layout.use_property_split, self.layout.use_property_decorate = True, False
        self.layout.prop(self, "style")
        row, label = zero_worded(self.layout, self.properties, "pitch", "Auto")
        draw_pitch(row, self, "pitch", label, has_menu=True)
        for name in ("wall_height", *TOWN_OPTIONS, "join", "coordinates", "fields"):
            self.layout.prop(self, name)
        for name in ("layer", "bbox", "use_elevation"):
            self.layout.prop(self, name)
        row = self.layout.row()
        row.active = self.use_elevation
        row.prop(self, "elevation")

    def invoke(self, context: Any, event: Event) -> Status:
        self._was_browsed = True
        switch_on(self.properties)
        # A file that is dropped is given. Any other is only remembered from the last time.
        is_given = self.properties.is_property_set("filepath", ghost=False)
        if is_given and os.path.isfile(bpy.path.abspath(self.filepath)):
            return context.window_manager.invoke_props_dialog(self)
        if not self.properties.is_property_set("filter_glob"):
            self.filter_glob = ";".join(f"*{suffix}" for suffix in SUFFIXES)
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def execute(self, context: Context) -> Status:
        if getattr(self, "_was_browsed", False):
            return self.start(context)
        return super().execute(context)

    def work(self, context: Context) -> Job[Status]:
        from ..scene.actions.town_import import import_job
        from ..town.errors import MapError
        from ..town.read import values
        from ..town.read.columns.fields import read_field_list
        from ..town.read.lots import read_town
        from ..town.read.request import MapRequest
        from ..town.read.tags import Defaults

        if self.pitch and not pitch_is_valid(self, self.pitch):
            return {"CANCELLED"}
        try:
            fields = read_field_list(self.fields)
        except ValueError as error:
            self.report({"ERROR"}, f"Fields: {error}")
            return {"CANCELLED"}
        try:
            box = values.box(self.bbox) if self.bbox.strip() else None
        except ValueError as error:
            self.report({"ERROR"}, f"Box: {error}")
            return {"CANCELLED"}
        request = MapRequest(
            self.coordinates.lower(),
            fields,
            self.layer.strip() or None,
            box,
            self.elevation if self.use_elevation else None,
            option=LABELS.__getitem__,
        )
        path = Path(bpy.path.abspath(self.filepath))
        lengths = {name: round(getattr(self, name), 6) for name in TOWN_OPTIONS}
        pitch = stored_degrees(self.pitch) or None
        defaults = Defaults(self.style, pitch, round(self.wall_height, 6), lengths)
        assert context.scene
        try:
            reading = read_town(path, defaults, request)
            town = yield from between(reading, 0, READING)
            building = import_job(town, path, context.scene, self.join)
            _, built = yield from between(building, READING, 1)
        except MapError as error:
            self.report({"ERROR"}, f"Nothing imported from {path.name}: {error}")
            return {"CANCELLED"}
        counts = replace(town.log, notes=[]).summary(built)
        self.report({"WARNING" if town.log.failed else "INFO"}, f"Imported {counts}")
        # The status bar shows only the last report, and has room for one note.
        for note in reversed(town.log.notes):
            self.report({"WARNING"}, note)
        return {"FINISHED"}


# Blender has file handlers from 4.1 on.
class IO_FH_building_footprints(getattr(bpy.types, "FileHandler", object)):  # type: ignore[misc]
    bl_idname = "IO_FH_building_footprints"
    bl_label = "Building Footprints"
    bl_import_operator = IMPORT_SCENE_OT_building_footprints.bl_idname
    bl_file_extensions = ";".join(SUFFIXES)

    @classmethod
    def poll_drop(cls, context: Context) -> bool:
        return bool(context.area and context.area.type == "VIEW_3D")


FILE_HANDLERS = (IO_FH_building_footprints,) if hasattr(bpy.types, "FileHandler") else ()
