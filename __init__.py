"""Roofwright: a correct roof on any footprint.

Nothing here imports bpy until Blender calls `register`, so `roofwright.geom` works without it.
"""

# For Blender before 4.2, which does not read blender_manifest.toml.
bl_info = {
    "name": "Roofwright",
    "description": "Put a correct roof on any footprint",
    "author": "Roofwright maintainers",
    "version": (0, 1, 0),
    "blender": (3, 4, 0),
    "location": "3D Viewport > Sidebar > Roof",
    "category": "Mesh",
}


def register() -> None:
    from . import operators, panels

    operators.register()
    panels.register()


def unregister() -> None:
    from . import operators, panels

    panels.unregister()
    operators.unregister()
