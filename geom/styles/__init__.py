"""Roof styles. Most of them only give each wall a profile."""
