"""Arrays of vectors, which have a row for each but are laid out column by column.

Numpy is several times faster along a long axis than across a short one.
"""

import numpy as np

from .dtypes import Floats, Indices


def rows(vectors: Floats, indices: Indices) -> Floats:
    """`vectors[indices]`, in a quarter of the time."""
    return vectors.T.take(indices, axis=-1).T


def cross(a: Floats, b: Floats) -> Floats:
    (x, y, z), (u, v, w) = a.T, b.T
    return np.array([y * w - z * v, z * u - x * w, x * v - y * u]).T


def lengths(vectors: Floats) -> Floats:
    return np.asarray(np.sqrt((vectors * vectors).sum(axis=1)))


def inverse(matrices: Floats) -> Floats:
    """Of 3 × 3 matrices. numpy's wakes the linear algebra library's threads, for milliseconds."""
    cofactors = np.cross(matrices[..., [1, 2, 0], :], matrices[..., [2, 0, 1], :])
    determinants = (matrices[..., 0, :] * cofactors[..., 0, :]).sum(axis=-1)
    return np.asarray(cofactors.swapaxes(-1, -2) / determinants[..., None, None])


def transformed(vectors: Floats, matrix: Floats) -> Floats:
    # A matrix product would wake the linear algebra library's threads, which then spin.
    return np.asarray(np.einsum("ij,jn->in", matrix, vectors.T, order="C").T)


def dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", a, b))


def unit(vectors: Floats) -> Floats:
    """Each row at length 1; straight up where it has no direction."""
    sizes = lengths(vectors)
    is_zero = ~(sizes > 0)
    sizes[is_zero] = 1
    units = vectors / sizes[:, None]
    units[is_zero] = 0, 0, 1
    return units


def polygon_normal(corners: Floats) -> Floats:
    """Of a polygon that is counter-clockwise from that side, twice as long as its area."""
    fan = corners - corners[0]
    return np.asarray(cross(fan[:-1], fan[1:]).sum(axis=0))
