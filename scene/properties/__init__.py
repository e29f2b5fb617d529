"""A roof's settings, as Python values and as Blender properties. Nothing here imports numpy."""
