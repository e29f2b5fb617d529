"""Whole buildings: several parts under one roof, and a roof with what stands under it.

`join.py` leads the way: parts → blocks → tiers → each plan's roof → shells → one union a building.
"""
