"""Roofwright: a correct roof on any footprint."""
