"""Generate Roof in the Face and Object menus."""

from bpy.types import Context, Menu

MENUS = ("VIEW3D_MT_edit_mesh_faces", "VIEW3D_MT_object")


def draw_entry(menu: Menu, context: Context) -> None:
    assert menu.layout
    menu.layout.separator()
    # These menus may be left executing directly, which would forget the last options.
    menu.layout.operator_context = "INVOKE_REGION_WIN"
    menu.layout.operator("mesh.generate_roof", icon="HOME")
