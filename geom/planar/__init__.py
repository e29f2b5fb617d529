"""Geometry in the plane, in floats."""
