"""A roof as it is built: overhang, thickness and openings.

The underside and the top are terrains from the sweep. They are overlaid in plan with the footprint,
each cell gets a bottom and a top plane, and the solid's skin follows. It is closed by construction.
"""
