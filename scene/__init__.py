"""Blender's data: footprints out of meshes, roofs into meshes.

snapshot → choosing (faces | loops) → footprints → building → roof_mesh | attach

`roofing` makes a roof, `update_job` rebuilds one from what `stored` keeps, and `live` says when.
"""
