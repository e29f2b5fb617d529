"""The operators in the Face and Object menus."""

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


MENUS = ("VIEW3D_MT_edit_mesh_faces", "VIEW3D_MT_object")
