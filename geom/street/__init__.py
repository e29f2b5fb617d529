"""Separate buildings side by side: what each roof is to be, given its neighbours. In metres.

`layout.py` finds the walls that they share. From those, `automatic.py` chooses styles, and
`party_walls.py` and `overhangs.py` mark edges, so that each roof can then be built alone.
"""
