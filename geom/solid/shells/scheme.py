"""`Scheme`: all that is decided about one part's roof before its solid is built."""

from collections.abc import Container, Sequence
from dataclasses import dataclass

from ...footprint.walls import Footprint
from ...options import Options
from ..planes import Band
from .surfaces import DraftLookup


@dataclass(frozen=True)
class Scheme:
    """In the caller's units, with the wall tops at 0. The sequences go by the body's edges."""

    footprint: Footprint
    body: Footprint  # the outline that is swept; it holds the profiles
    edges: Sequence[int]  # of the footprint, which the body's stand for
    eave_heights: Sequence[float]
    overhangs: Sequence[float]  # of an eave or a rake, whichever the edge has become
    options: Options
    drafted: DraftLookup
    overhang_weight: float = 0.0  # below the wall tops no slope has a smaller weight
    bands: Sequence[Band] = ()  # the whole roof if it is not swept, local to the body
    notes: tuple[str, ...] = ()
    flush: Container[int] = ()  # the footprint's edges that have no overhang of either sort
