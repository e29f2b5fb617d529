"""The operators in the Face, Object, Add and Import menus."""

from bpy.types import Context, Menu

from ..operators.add_fitting import ADD_FITTING
from .fittings import ICONS


class VIEW3D_MT_roof_add(Menu):
    bl_label = "Roof"

    def draw(self, context: Context) -> None:
        assert self.layout
        for operator in ADD_FITTING:
            sort = operator.sort
            self.layout.operator(operator.bl_idname, text=sort.__name__, icon=ICONS[sort])


def draw_add(menu: Menu, context: Context) -> None:
    assert menu.layout
    menu.layout.menu("VIEW3D_MT_roof_add", icon="HOME")


def draw_entries(menu: Menu, context: Context) -> None:
    assert menu.layout
    menu.layout.separator()
    # These menus may be left executing directly, which would forget the last options.
    menu.layout.operator_context = "INVOKE_REGION_WIN"
    menu.layout.operator("mesh.generate_roof", icon="HOME")
    menu.layout.operator(
        "object.roof_update" if context.mode == "OBJECT" else "mesh.straight_inset"
    )
    menu.layout.operator_menu_enum("mesh.straight_skeleton", "mode")


def draw_import(menu: Menu, context: Context) -> None:
    assert menu.layout
    menu.layout.operator(
        "import_scene.building_footprints", text="Building Footprints (.geojson/.osm)"
    )


MENUS = {
    "VIEW3D_MT_edit_mesh_faces": draw_entries,
    "VIEW3D_MT_object": draw_entries,
    "VIEW3D_MT_add": draw_add,
    "TOPBAR_MT_file_import": draw_import,
}
