"""What projects from a main block: steps that the eaves run past, and narrow extensions."""

import numpy as np

from ..arrays.dtypes import Complexes, Floats
from ..arrays.ragged import any_of
from ..planar.headings import along, outward
from ..styles.gables.ends import CORNER, FACING
from .layout import MOST, Street

# Metres: a bay or a recess that is no deeper gets no roof of its own, in a row and on a lone house.
STEP, JOG = 1.0, 0.25
NARROW = 4.0  # metres: a wing that is no wider is a kitchen or a porch
OF_BLOCK = 0.7  # of the main block's width: nor is it wider than this
LOW_PITCH = 8.0


def step_depths(street: Street, falls: Complexes) -> Floats:
    """That limit where the eaves have such a step, and else 0, which is far quicker to build."""
    facades, is_attached = street.facades, street.side_shares(np.ones(1)).max(axis=1) >= MOST
    depths = np.where(is_attached, STEP, JOG)
    before, after = facades.headings[facades.before], facades.headings[facades.after]
    is_step = (along(before, after) > FACING) & (along(before, facades.headings) < FACING)
    is_step &= abs(outward(facades.heads - facades.tails, before)) <= depths[facades.owners]
    is_in_gable = abs(along(before, falls[facades.owners])) > FACING
    return np.where(any_of(facades.owners, is_step & ~is_in_gable, len(street)), depths, 0.0)


def extension_pitches(street: Street, falls: Complexes) -> Floats:
    """For each wall; NaN for most. Only footprints with a fall have extensions.

    A narrow wing under the eaves gets a nearly flat roof, and a gable at its end. Where one of its
    sides is in line with the house's gable, that is a lean-to.
    """
    facades, sides = street.facades, street.blocks.sides
    flanks, owners = np.array([facades.before, facades.after]), facades.owners
    turns = np.array([facades.turns, facades.turns[facades.after]])
    is_end = ((turns > CORNER[0]) & (turns < CORNER[1])).all(axis=0) & (sides < 0)
    is_end &= abs(outward(falls[owners], facades.headings)) > FACING
    is_end &= facades.lengths <= np.minimum(NARROW, OF_BLOCK * street.widths[owners])
    # A side of its own ends at the house in a reflex corner. Any other goes on as its gable.
    roots = np.array([facades.turns[facades.before], facades.turns[facades.after[facades.after]]])
    lengths, is_own = facades.lengths[flanks], roots < -CORNER[0]
    is_gable = ~is_own & ((roots < CORNER[0]) | (lengths > lengths[::-1]))
    is_end &= (is_own | is_gable).all(axis=0) & (is_own & (lengths > STEP)).any(axis=0)
    pitches = np.full(len(facades), np.nan)
    pitches[flanks[is_own & is_end]] = LOW_PITCH
    pitches[flanks[is_gable & is_end]] = pitches[is_end] = 90
    return pitches[facades.of_wall]
