"""Find, all at once in numpy, the faces of a large roof that the weld will leave as they are."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ..planar import Floats
from .patchwork import Patchwork

FEWEST = 60  # faces; fewer are looked at sooner one by one
MOST_SIDES = 12  # every node of a face is tried against every side
CHUNK = 2000  # faces at a time, which bounds the memory


def clear_faces(patchwork: Patchwork, width: float) -> Iterator[int]:
    """Faces that face outward, whose sides neither cross nor pass within `width` of a node."""
    if len(patchwork.sides) < FEWEST:
        return
    places = np.fromiter(chain.from_iterable(patchwork.nodes), np.float64).reshape(-1, 3).T
    by_size = defaultdict(list)
    for face, sides in patchwork.sides.items():
        by_size[len(sides)].append(face)
    for size in range(3, MOST_SIDES + 1):
        for start in range(0, len(by_size[size]), CHUNK):
            faces = by_size[size][start : start + CHUNK]
            pairs = chain.from_iterable(map(patchwork.sides.__getitem__, faces))
            ends = np.fromiter(chain.from_iterable(pairs), np.intp).reshape(-1, size, 2).T
            facets = map(patchwork.facets.__getitem__, faces)
            nx, ny, run, rise = np.array([(*f.inward, f.run, f.rise) for f in facets]).T
            x, y, z = places[:, ends]
            u, v = x * ny - y * nx, (x * nx + y * ny) * run + z * rise
            yield from np.array(faces)[_are_clear(ends, u, v, width)].tolist()


def _are_clear(ends: NDArray[np.intp], u: Floats, v: Floats, width: float) -> NDArray[np.bool_]:
    """The arrays' axes are the tail or the head, the side, and the face."""
    du, dv = u[1] - u[0], v[1] - v[0]
    length = np.sqrt(du * du + dv * dv)
    # One more axis: each end of each side is seen from every side.
    x, y = u[:, :, None] - u[0], v[:, :, None] - v[0]
    off, along = du * y - dv * x, du * x[0] + dv * y[0]
    is_own = (ends[:, :, None] == ends[0]) | (ends[:, :, None] == ends[1])
    is_near = (np.abs(off[0]) <= width * length) & ~is_own[0]
    is_near &= (along >= -width * length) & (along <= (length + width) * length)
    parts = (off[0] * off[1] < 0) & ~is_own.any(axis=0)
    is_tangled = (is_near | (parts & parts.transpose(1, 0, 2))).any(axis=(0, 1))
    return np.asarray(~is_tangled & (off[0, 0].sum(axis=0) > 0))
