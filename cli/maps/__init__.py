"""The formats and coordinate systems that need the `maps` extra. Start from `libraries.py`."""
