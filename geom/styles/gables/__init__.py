"""Find where a style puts its gables, for many footprints at once.

`finder.py` leads the way: facades → main block → ends and shoulders → choice → a draft of the roof.
"""
