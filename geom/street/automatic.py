"""`choose_roofs`: the automatic style, from each building's outline, heights and neighbours."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays.dtypes import Complexes, Flags, Floats, Indices
from ..styles.gables.main_block import QUARTERS
from .layout import LEVEL, MOST, Heights, Street
from .projections import extension_pitches, step_depths
from .ridges import ridge_scores

# Lengths are in metres.
LOW = 4.0  # a building of this height has one storey
SMALL = 30.0  # square metres: on less stands a garage or a shed
HALL, TOWER = 25.0, 30.0  # a building that is wider than one, or taller than the other, is flat
HIGHEST = 6.0  # a roof that would rise further gets a lower pitch
USUAL = 3.0  # the height of a roof, as far as its neighbours need to know
LEAN_TO_DEPTH, LEAN_TO_PITCH, STEEPEST_LEAN_TO = 5.0, 15.0, 22.0
CLEAR = 1.0  # a height that is to count as greater than another exceeds it by this
SQUARE, UNDECIDED = 1.15, 0.5  # a ratio of sides, and a difference between the axes' scores
DETACHED = 0.2  # of each side, at most this is shared


class Brief(NamedTuple):
    """What is known of each building, with NaN for what is not."""

    bases: Floats
    eaves: Floats  # unless its top is known
    tops: Floats
    rises: Floats  # of its roof; 0 for a flat one
    pitches: Floats
    has_pitch: Flags  # or else that is only a default
    falls: Complexes  # the way that water must run off; 0 for any
    has_marks: Flags  # on its walls, which ask for slopes or gables
    is_outbuilding: Flags
    is_automatic: Flags  # or else it has a style, and is here as a neighbour

    @property
    def heights(self) -> Heights:
        """With a guess for the roofs that are not known."""
        guesses = np.fmin(USUAL, (self.tops - self.bases) / 2)
        rises = np.where(np.isnan(self.rises), guesses, self.rises)
        eaves = np.where(np.isnan(self.tops), self.eaves, self.tops - rises)
        return Heights(self.bases, eaves, eaves + rises)


class ChosenRoofs(NamedTuple):
    """One entry a footprint, which means nothing for those that are not automatic."""

    styles: NDArray[np.str_]
    falls: Complexes  # 0 leaves it to the style and the party walls
    pitches: Floats
    steps: Floats  # the depth of those that the eaves run past
    wall_pitches: Floats  # for each wall; NaN where it has the roof's


@np.errstate(all="ignore")  # NaN stands for what is not known, and fails every test
def choose_roofs(street: Street, brief: Brief) -> ChosenRoofs:
    is_asked = brief.falls != 0
    is_pitched = brief.has_pitch | brief.has_marks | is_asked
    is_open = brief.is_automatic & np.isnan(brief.rises) & ~is_pitched
    suits_flat = is_open & _suit_flat_roofs(street, brief)
    brief = brief._replace(rises=np.where(suits_flat, 0, brief.rises))
    blocks, heights, rows = street.blocks, brief.heights, np.arange(len(street))
    high_sides, is_lean_to = _lean_tos(street, brief)
    scores = ridge_scores(street, heights, brief.rises)
    axes = scores.argmax(axis=1)
    is_hip = _are_villas(street, heights) & (np.ptp(scores, axis=1) < UNDECIDED) & ~is_asked
    is_flat = (brief.rises == 0) & ~(suits_flat & is_lean_to)
    styles = np.select([is_flat, is_lean_to, is_hip], ["FLAT", "SHED", "HIP"], "GABLE")

    across = np.where(axes == 0, blocks.headings, blocks.cross_headings)
    has_ridge = (styles == "GABLE") & blocks.exists & ~_are_wings(street, brief)
    away = blocks.headings * 1j * QUARTERS[high_sides]
    falls = np.select([is_asked, styles == "SHED", has_ridge], [brief.falls, away, across], 0)
    spans = np.where(has_ridge & ~is_asked, blocks.lengths[rows, 1 - axes], street.widths)
    steepest = np.where(styles == "SHED", LEAN_TO_PITCH, np.degrees(np.arctan2(HIGHEST, spans / 2)))
    pitches = np.where(brief.has_pitch, brief.pitches, np.fmin(brief.pitches, steepest.round()))
    is_gabled, is_hipped = (brief.is_automatic & (styles == name) for name in ("GABLE", "HIP"))
    steps = step_depths(street, falls) * (is_gabled | is_hipped)
    return ChosenRoofs(styles, falls, pitches, steps, extension_pitches(street, falls * is_gabled))


def _suit_flat_roofs(street: Street, brief: Brief) -> Flags:
    """Garages, sheds, halls and towers."""
    walls = brief.heights.eaves - brief.bases
    is_low = (brief.tops - brief.bases <= LOW) | ((walls <= LOW) & (street.walls.areas < SMALL))
    return np.asarray(brief.is_outbuilding | is_low | (street.widths > HALL) | (walls > TOWER))


def _lean_tos(street: Street, brief: Brief) -> tuple[Indices, Flags]:
    """The side by which each stands most against a higher building, and whether it leans there."""
    shared, rows, (_, eaves, tops) = street.shared, np.arange(len(street)), brief.heights
    is_higher = tops[shared.others] > tops[shared.owners] + CLEAR
    is_higher &= eaves[shared.others] > eaves[shared.owners] + CLEAR
    shares = street.side_shares(shared.are_reached(brief.heights) & is_higher)
    sides = shares.argmax(axis=1)
    depths, widths = (street.blocks.lengths[rows, axis % 2] for axis in (sides, sides + 1))
    pitches = np.where(brief.has_pitch, brief.pitches, np.degrees(np.arctan2(brief.rises, depths)))
    is_shallow = (depths < np.minimum(LEAN_TO_DEPTH, widths)) & ~(pitches > STEEPEST_LEAN_TO)
    is_open = (brief.falls == 0) & ~brief.has_marks
    return sides, is_open & is_shallow & (shares[rows, sides] >= MOST)


def _are_wings(street: Street, brief: Brief) -> Flags:
    """Those against a higher wall, where no known pitch says otherwise than the abutment does."""
    shared, (_, eaves, _) = street.shared, brief.heights
    is_higher = eaves[shared.others] > eaves[shared.owners] + USUAL / 2 + LEVEL
    shares = street.side_shares(shared.are_reached(brief.heights) & is_higher)
    return np.asarray((shares.max(axis=1) >= MOST) & np.isnan(brief.rises))


def _are_villas(street: Street, heights: Heights) -> Flags:
    """Square and detached, with more than one storey."""
    lengths, shares = street.blocks.lengths, street.side_shares(street.shared.are_reached(heights))
    is_square = lengths.max(axis=1) < SQUARE * lengths.min(axis=1)
    is_tall = heights.eaves - heights.bases > LOW + CLEAR
    return np.asarray(is_square & is_tall & (shares.max(axis=1) < DETACHED))
