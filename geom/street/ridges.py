"""Which way a ridge runs: a few facts count for each axis of the main block, by fitted weights."""

import numpy as np

from ..arrays.dtypes import Floats
from .layout import Heights, Street

# Fitted to surveyed roofs by `benchmarks/likeness.py --fit`.
WEIGHTS = {
    "twin": 3.3,  # the ridge would run on into a neighbour's of the same height
    "shallow": -3.8,  # for the height that the roof is known to have, its pitch would be low
    "wide": -1.5,  # it would span more than a house usually does
    "long": 0.1,  # it would run the long way
}
TWIN = 0.7  # metres: ridges that differ by this count a third as much as level ones
USUAL_RISE, USUAL_SPAN = 0.8, 9.0  # for each unit of run, which is 39°; and metres


def ridge_terms(street: Street, heights: Heights, rises: Floats) -> Floats:
    """For each footprint, axis and row of `WEIGHTS`. A rise that is not known is NaN."""
    shared, lengths = street.shared, street.blocks.lengths
    spans, (_, eaves, tops) = lengths[:, ::-1], heights
    likeness = np.exp(-abs(tops[shared.others] - tops[shared.owners]) / TWIN)
    twins = street.side_shares(likeness * (tops > eaves)[shared.others])
    terms = {
        "twin": np.maximum(twins[:, :2], twins[:, 2:]),
        "shallow": np.log(USUAL_RISE * spans / 2 / rises[:, None]).clip(0, 2),
        "wide": np.log(spans / USUAL_SPAN).clip(0, 1),
        "long": np.log(lengths / spans).clip(-1, 1),
    }
    return np.stack([np.nan_to_num(terms[name]) for name in WEIGHTS], axis=2)


def ridge_scores(street: Street, heights: Heights, rises: Floats) -> Floats:
    """For each footprint and axis; the higher wins."""
    return np.asarray((ridge_terms(street, heights, rises) * [*WEIGHTS.values()]).sum(axis=2))
