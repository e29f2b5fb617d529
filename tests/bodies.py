"""The bodies of plans, and ways to look at them."""

import numpy as np
import shapely

from roofwright.geom.floats.batch.tasks import run_alone
from roofwright.geom.footprint.outline import read_outline
from roofwright.geom.footprint.walls import make_footprint
from roofwright.geom.options import read_options
from roofwright.geom.styles.body import find_body
from roofwright.geom.styles.marks import read_marks


def body_of(rings, abutments=(), **given):
    """`abutments` are the edges that stand against a higher part."""
    options = read_options({"style": "GABLE"} | given)
    outline = read_outline(rings, None)
    marks = read_marks(outline, options)
    for edge in abutments:
        marks.abuts[edge], marks.kinds[edge], marks.weights[edge] = True, "GABLE", 0.0
    return run_alone(find_body(make_footprint(outline, marks.keys()), marks, options))


def polygon_of(body):
    outline = body.drafts.footprint.outline
    shell, *holes = (outline.corners[ring.start : ring.stop] for ring in outline.rings)
    return shapely.Polygon(shell, holes)


def found_gables(body):
    """The input edges that the style's own gables stand for."""
    return sorted(body.edges[edge] for edge in body.gables if not body.marks.is_gable(edge))


def has_opposite_gables(rings):
    """Whether gables take more than half of each of two opposite sides of the smallest box."""
    body = body_of(rings)
    outline, box = body.drafts.footprint.outline, shapely.oriented_envelope(polygon_of(body))
    corners = outline.corners @ (1, 1j)
    gables = np.array([np.subtract(*corners[list(outline.ends(e))]) for e in body.gables])
    for side in np.diff(np.array(box.exterior.coords[:3]) @ (1, 1j)):
        shares = (gables / side).real[abs((gables / side).real) > abs((gables / side).imag)]
        if shares[shares > 0].sum() > 0.5 and shares[shares < 0].sum() < -0.5:
            return True
    return False
