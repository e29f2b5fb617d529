"""A `Slabs` that was pickled with an earlier release looks for `Slope` here."""

from .raw_skeleton import Slope

__all__ = ["Slope"]
