"""The quick solid: many roofs of one pitch at once, where the overhang meets no event.

Such a solid follows from its plain roof. That roof's arcs are drawn on past the walls, and two
loops are draped over them: the roof's rim, and the walls under it. The faces are what lies between.
Where any of this is in doubt the roof is declined, and the general union builds it.
"""
