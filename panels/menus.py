"""The operators in the Face, Object and Import menus."""

from bpy.types import Context, Menu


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
    menu.layout.operator("import_scene.building_footprints", text="Building Footprints (.geojson)")


MENUS = {
    "VIEW3D_MT_edit_mesh_faces": draw_entries,
    "VIEW3D_MT_object": draw_entries,
    "TOPBAR_MT_file_import": draw_import,
}
