"""Blender's data: footprints out of meshes, roofs into meshes. `roofing.generate` does it all.

snapshot → choosing (faces | loops) → footprints → building → new_object | attach
"""
