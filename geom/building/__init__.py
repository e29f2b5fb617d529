"""Whole buildings: a roof with what stands under it."""
