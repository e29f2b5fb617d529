"""From a Blender object to footprints.

snapshot → choice (face_regions | loop_regions) → flat_regions → footprints
"""
