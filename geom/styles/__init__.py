"""Roof styles, which `choices.py` lists. Most of them only give each wall a profile."""
