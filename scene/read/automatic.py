"""Choose a plan's automatic roofs, and note each choice as if it were marked on the mesh."""

from __future__ import annotations

import numpy as np

from ...geom.arrays.keys import paired
from ...geom.arrays.ragged import any_of, ranges
from ...geom.choices import AUTO, OFFERED_STYLES, ORIENTATIONS, WITH_DIRECTION
from ...geom.street.automatic import Brief, ChosenRoofs, choose_roofs
from ...geom.street.layout import Street
from ...geom.street.party_walls import shared_eaves
from ...geom.styles.gables.finder import falls_of
from .. import attributes
from ..properties.settings import Settings
from .footprints import MeshFootprints
from .marks import wall_weights
from .plans import Reading

WALLS = 6.0  # metres: the height that a plan without walls is taken to have
ONE_LEVEL = 0.1  # metres: parts of a building that differ by less may come to share a roof
STYLE_NAMES = np.array(["", *OFFERED_STYLES])


def chosen_footprints(reading: Reading, settings: Settings) -> MeshFootprints:
    """Those of the reading, with a real style in place of each automatic one."""
    footprints = MeshFootprints(reading, settings)
    numbers = footprints.overrides.get(attributes.STYLE, np.zeros(len(footprints))).astype(int)
    is_sound = footprints.sizes > 0
    styles = np.where(numbers > 0, STYLE_NAMES.take(numbers, mode="clip"), settings.style)
    if (is_sound & (styles == AUTO)).any():
        with np.errstate(all="ignore"):
            _Plan(footprints, np.flatnonzero(is_sound), styles).choose()
    return footprints


class _Plan:
    """The footprints as a street. Arrays go by its rows and its walls."""

    def __init__(self, footprints: MeshFootprints, sound: np.ndarray, styles: np.ndarray) -> None:
        self.footprints, self.unit = footprints, footprints.snapshot.unit
        origins = footprints.flat.origins
        self.street = Street(
            [
                [(r + origins[i, :2]) * self.unit for r in footprints.rings(i)]
                for i in sound.tolist()
            ]
        )
        self.rows, self.all_styles = sound[self.street.rows], styles
        self.styles = styles[self.rows]
        self.walls = ranges(footprints.starts[sound], footprints.sizes[sound])[self.street.edges]
        marks = footprints.snapshot.marks
        self.pitches, factors = marks.walls(footprints.walls[self.walls], footprints.settings.pitch)
        is_marked = footprints.pitched[self.walls] | (footprints.weights[self.walls] == 0)
        self.is_marked = is_marked | (footprints.kinds[self.walls] > 0) | (factors != 1)

    def choose(self) -> None:
        footprints, street = self.footprints, self.street
        # An outline without an area is refused when it is built.
        styles = np.where(self.all_styles == AUTO, "GABLE", self.all_styles)
        if len(street):
            brief = self._brief()
            chosen = self._for_whole_buildings(choose_roofs(street, brief), brief)
            styles[self.rows] = np.where(brief.is_automatic, chosen.styles, self.styles)
            self._mark(chosen, brief)
        footprints.overrides[attributes.STYLE] = (styles[:, None] == STYLE_NAMES).argmax(axis=1)

    def _given(self, name: str, otherwise: float | None) -> np.ndarray:
        """Each footprint's mark, or else the roof's setting; NaN for neither."""
        marks = self.footprints.overrides.get(name, np.zeros(len(self.footprints)))[self.rows]
        return np.where(marks != 0, marks, np.nan if otherwise is None else otherwise)

    def _brief(self) -> Brief:
        footprints, street, settings = self.footprints, self.street, self.footprints.settings
        is_level = footprints.flat.axes[self.rows, 2, 2] == 1
        eaves = footprints.flat.origins[self.rows, 2] * self.unit
        bases = footprints.buildings.bases[self.rows] * self.unit
        # A roof on a wall or a slope is at no height that a neighbour could share.
        eaves, bases = np.where(
            is_level, [eaves, np.where(bases < eaves, bases, eaves - WALLS)], np.nan
        )
        is_flat = (self.styles == "FLAT") | footprints.buildings.is_obstacle[self.rows]
        rises = self._given(attributes.RIDGE_HEIGHT, settings.ridge_height) * self.unit * ~is_flat
        across = list(ORIENTATIONS).index("ACROSS") + 1
        orientations = self._given(
            attributes.ORIENTATION, across * (settings.orientation == "ACROSS")
        )
        falls = np.where(orientations > 0, street.oriented_falls(orientations == across), 0)
        directions = self._given(attributes.DIRECTION, settings.direction)
        falls = np.where(np.isnan(directions), falls, falls_of(np.nan_to_num(directions).tolist()))
        first_walls = footprints.walls[footprints.starts[self.rows]]
        pitches = footprints.snapshot.marks.on(first_walls, attributes.FACE_PITCH)
        return Brief(
            bases=bases,
            eaves=eaves,
            tops=np.full(len(street), np.nan),
            rises=np.where(is_flat, 0, rises),
            pitches=np.where(pitches > 0, pitches, settings.pitch),
            has_pitch=pitches > 0,
            falls=falls,
            has_marks=any_of(street.walls.owners, self.is_marked, len(street)),
            is_outbuilding=np.zeros(len(street), bool),
            is_automatic=self.styles == AUTO,
        )

    def _for_whole_buildings(self, chosen: ChosenRoofs, brief: Brief) -> ChosenRoofs:
        """Join shapes the parts of one building. Those at one level need one style to share it."""
        buildings, owners = self.footprints.buildings, self.street.walls.owners
        mains = buildings.mains[self.rows]
        is_part, order = buildings.sizes[mains] > 1, np.lexsort((brief.eaves, mains))
        is_pair = (np.diff(mains[order]) == 0) & (np.diff(brief.eaves[order]) < ONE_LEVEL)
        is_level = paired(order, is_pair)
        return ChosenRoofs(
            np.where(is_level, "GABLE", chosen.styles),
            np.where(is_part, brief.falls, chosen.falls),
            np.where(is_level, brief.pitches, chosen.pitches),
            chosen.steps * ~is_part,
            np.where((is_part | brief.has_marks)[owners], np.nan, chosen.wall_pitches),
        )

    def _mark(self, chosen: ChosenRoofs, brief: Brief) -> None:
        footprints, owners = self.footprints, self.street.walls.owners
        is_turned = brief.is_automatic & (chosen.falls != 0)
        directions = footprints.overrides.setdefault(
            attributes.DIRECTION, np.zeros(len(footprints))
        )
        degrees = np.degrees(np.angle(chosen.falls[is_turned]))
        directions[self.rows[is_turned]] = 360 - -degrees % 360  # as 0 means "not set"
        footprints.steps = np.zeros(len(footprints))
        footprints.steps[self.rows] = chosen.steps / self.unit

        pitches = np.where(chosen.wall_pitches > 0, chosen.wall_pitches, chosen.pitches[owners])
        is_changed = brief.is_automatic[owners] & ~self.is_marked & (pitches != self.pitches)
        weights = wall_weights(pitches, np.ones(len(pitches)))
        footprints.weights[self.walls[is_changed]] = weights[is_changed]
        # Join makes a gable of every party wall that is not marked.
        falls = np.where(brief.is_automatic, chosen.falls, brief.falls)
        is_eave = shared_eaves(self.street, falls * np.isin(self.styles, [AUTO, *WITH_DIRECTION]))
        is_eave &= ~self.is_marked & (footprints.weights[self.walls] > 0)
        footprints.kinds[self.walls[is_eave]] = attributes.HIP_KIND
