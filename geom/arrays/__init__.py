"""Helpers for numpy arrays. They know nothing of roofs."""
