"""From roofs to Blender meshes, materials and attributes."""
