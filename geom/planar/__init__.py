"""Geometry in the plane, in floats. It knows nothing of roofs."""
