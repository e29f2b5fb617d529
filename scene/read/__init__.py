"""From a Blender object to footprints.

snapshot → chosen_regions (face_regions | loop_regions) → plans → flat_regions → buildings
→ footprints
"""
