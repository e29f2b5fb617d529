"""A roof as it is built: with overhang and thickness, cut by its outline and joined to others.

Each part's `Scheme` becomes a `Shell`: terrains from the sweep, and zones in plan. The shells are
overlaid into cells, each cell gets a stack of what fills it from the bottom up, and the skin
between solid and air follows. It is closed by construction.
"""
