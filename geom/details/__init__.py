"""Details: the covering, caps, flashing, gutters, boards and timbers that dress a finished roof.

`dress.py` leads the way. All of it works in metres, from the roof's mesh and the walls under it.
"""
