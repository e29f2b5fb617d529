"""Sort the polygons of many solids into one `Roof` each."""

import numpy as np

from ...arrays.ragged import firsts, ranges
from ...roof.mesh import Roof
from .soup import FaceLayer, Soup


def roofs_of(soup: Soup) -> dict[int, Roof]:
    """Those that are not declined, by footprint."""
    batch, (places, heights, vertex_owners) = soup.batch, soup.vertices
    (layers, owners, edges, sizes, corners), count = soup.linked(), len(batch.is_declined)
    ranks = np.lexsort((layers, owners))
    ranks = ranks[~batch.is_declined[owners[ranks]]]
    corners, edges = corners[ranges(firsts(sizes)[ranks], sizes[ranks])], edges[ranks]
    by_layer = np.bincount(
        (len(FaceLayer) * owners + layers)[ranks], minlength=len(FaceLayer) * count
    )
    by_layer = by_layer.reshape(count, -1).cumsum(axis=1)

    used = np.flatnonzero(np.bincount(corners))
    used = used[vertex_owners[used].argsort(kind="stable")]
    vertex_counts = np.bincount(vertex_owners[used], minlength=count)
    numbers = np.full(len(places), -1)
    numbers[used] = np.arange(len(used)) - firsts(vertex_counts)[vertex_owners[used]]
    vertices = np.c_[places.real[used], places.imag[used], heights[used]]
    flat, ends = tuple(numbers[corners].tolist()), sizes[ranks].cumsum().tolist()
    faces = [flat[start:stop] for start, stop in zip([0, *ends], ends)]

    counts = np.c_[vertex_counts, by_layer[:, -1], batch.bodies.given.edge_counts]
    rows, given, roofs = np.flatnonzero(~batch.is_declined), numbers[batch.eaves.stand_in], {}
    columns = (own[rows].tolist() for own in (firsts(counts), counts.cumsum(axis=0), by_layer))
    for row, (a, c, e), (b, d, f), (_, caps, walls, total) in zip(rows.tolist(), *columns):
        roles = tuple(range(walls, total)), tuple(range(caps, total))  # fascias, and all uprights
        roofs[row] = Roof(vertices[a:b], faces[c:d], edges[c:d], given[e:f], (), *roles)
    return roofs
