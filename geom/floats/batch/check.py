"""`single/check.py` in lock step."""

import numpy as np

from ...arrays.dtypes import Indices
from ...arrays.ragged import firsts, neighbours, owners
from .sweep import BatchSweep


def check(sweep: BatchSweep, sizes: Indices, heads: Indices) -> None:
    """`heads` has the nodes of all faces end to end, and `sizes` how many each face has."""
    batch, walls, (x, y, z) = sweep.batch, sweep.walls, sweep.nodes
    tails, first = heads[neighbours(sizes)[0]], firsts(sizes)
    is_inner = np.ones(len(z), bool)
    is_inner[sweep.eave_nodes] = False
    is_arc = is_inner[tails] | is_inner[heads]
    _require_twins(sweep, tails[is_arc], heads[is_arc])

    ax, ay, bx, by, heights = x[tails], y[tails], x[heads], y[heads], z[tails] + z[heads]
    along_x, along_y = (np.add.reduceat(step * heights, first) for step in (ax - bx, ay - by))
    upright = along_x * walls.ny - along_y * walls.nx  # areas are doubled
    batch.decline(walls.owner, ~(upright > 0))
    below = np.add.reduceat((ax * by - ay * bx) * ~is_arc, first)
    excess = np.bincount(walls.owner, upright * walls.weight - below)
    slack = 2 * batch.tolerance * np.bincount(walls.owner, np.sqrt(1 + walls.weight**2))
    batch.is_declined |= ~(abs(excess) < slack)


def _require_twins(sweep: BatchSweep, tails: Indices, heads: Indices) -> None:
    """In order, the sides must come in pairs: one way, and then the other."""
    count = sweep.nodes.shape[1]
    low, high = np.minimum(tails, heads, dtype=np.int64), np.maximum(tails, heads)
    keys = np.sort(2 * (low * count + high) + (tails > heads))
    is_pair = np.zeros(len(keys) + 1, bool)
    is_pair[1:-1] = (keys[:-1] ^ keys[1:]) == 1
    is_bad = is_pair[:-1] == is_pair[1:]
    sweep.batch.is_declined[owners(sweep.node_counts)[keys[is_bad] // (2 * count)]] = True
