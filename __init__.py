"""Roofwright: a correct roof on any footprint.

Nothing here imports bpy until Blender calls `register`, so `roofwright.geom` works without it.
"""

from types import ModuleType

# For Blender before 4.2, which does not read blender_manifest.toml.
bl_info = {
    "name": "Roofwright",
    "description": "Put a correct roof on any footprint",
    "author": "Roofwright maintainers",
    "version": (0, 2, 0),
    "blender": (3, 4, 0),
    "location": "3D Viewport > Sidebar > Roof",
    "category": "Mesh",
}


def _parts() -> tuple[ModuleType, ...]:
    from . import operators, panels
    from .scene.live import handlers
    from .scene.properties import details, markers, stored, view

    return details, stored, markers, view, handlers, operators, panels


def register() -> None:
    for part in _parts():
        part.register()


def unregister() -> None:
    for part in reversed(_parts()):
        part.unregister()
