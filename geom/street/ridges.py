"""Which way a ridge runs: three facts count for each axis of the main block, by fitted weights."""

import numpy as np

from ..arrays.dtypes import Floats
from .layout import Heights, Street

# For a roof whose height is known, and for one whose is not. `benchmarks/likeness.py` fits them.
WEIGHTS = {
    "twin": (3.6, 2.1),  # the ridge would run on into a neighbour of the same height and size
    "shallow": (-3.7, 0.0),  # its pitch would be low
    "wide": (-0.6, -4.1),  # it would span more than a house usually does
}
LONG = 0.1  # for the long way, which decides if nothing else does
TWIN = 0.7  # metres: ridges that differ by this count a third as much as level ones
USUAL_RISE, USUAL_SPAN = 0.8, 9.0  # for each unit of run, which is 39°; and metres


def ridge_terms(street: Street, heights: Heights, rises: Floats) -> Floats:
    """For each footprint, axis and row of `WEIGHTS`. A rise that is not known is NaN."""
    own, other, areas = street.shared.owners, street.shared.others, street.walls.areas
    spans, (_, eaves, tops) = street.blocks.lengths[:, ::-1], heights
    likeness = np.exp(-abs(tops[other] - tops[own]) / TWIN - abs(np.log(areas[other] / areas[own])))
    twins = street.side_shares(likeness * (tops > eaves)[other])
    terms = {
        "twin": np.maximum(twins[:, :2], twins[:, 2:]),
        "shallow": np.log(USUAL_RISE * spans / 2 / rises[:, None]).clip(0, 2),
        "wide": np.log(spans / USUAL_SPAN).clip(0, 1),
    }
    return np.stack([np.nan_to_num(terms[name]) for name in WEIGHTS], axis=2)


def ridge_scores(street: Street, heights: Heights, rises: Floats) -> Floats:
    """For each footprint and axis; the higher wins."""
    weights = np.transpose([*WEIGHTS.values()])[np.isnan(rises).astype(int), None]
    lengths = street.blocks.lengths
    otherwise = LONG * np.nan_to_num(np.log(lengths / lengths[:, ::-1])).clip(-1, 1)
    return np.asarray((ridge_terms(street, heights, rises) * weights).sum(axis=2) + otherwise)
