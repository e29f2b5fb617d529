"""From Blender objects to footprints."""
