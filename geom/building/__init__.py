"""Whole buildings: several parts under one roof, and a roof with what stands under it.

`join.py` leads the way: parts → gaps → tiers → each outline's roof → shells → their union.
"""
