"""Blender's data: footprints out of meshes, roofs into meshes. `roofing.generate` does it all.

snapshot → regions | loops → footprints → geom.build_roofs → new_object | attach
"""
