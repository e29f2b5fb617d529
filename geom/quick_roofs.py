"""`quick_roofs`: hip and gable roofs of one pitch, from their rings to their meshes in arrays.

Most roofs that people ask for are such. One that is declined goes to `styled_roof.py`, which gives
the same roof.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .arrays.ragged import any_of, runs_of
from .errors import ENGINE_FAULTS, FootprintError
from .floats.batch.build import CHUNK
from .floats.batch.footprints import OneRing, read_one_ring
from .floats.single.build import MOST_CORNERS
from .option_row import read_length
from .options import FLOAT_OPTIONS, OPTIONS, read_options
from .roof.mesh import Roof
from .solid.quick.build import quick_solids
from .solid.quick.solid_batch import SolidBatch
from .solid.shells.build import SHEET
from .styled_roof import Tried, stretched
from .styles.body_batch import BodyBatch
from .styles.gables.finder import (
    NO_GABLE,
    NOT_TURNED,
    FoundGables,
    GableMarks,
    falls_of,
    find_gables,
)
from .styles.ring_batch import RingBatch, read_rings

# These are heeded here, or change no roof of one pitch in these styles. Any other must be neutral.
KNOWN = {
    "style", "direction", "orientation", "ridge_height", "overhang", "rake_overhang", "thickness",
    "attached", "second_pitch", "break_height", "level_eaves", "segments",
}  # fmt: skip


class Group(NamedTuple):
    """What the roofs that are built together have in common."""

    is_gabled: bool
    has_trim: bool
    is_attached: bool


class Asked(NamedTuple):
    """The options of one roof."""

    group: Group
    direction: float | None
    is_across: bool
    ridge_height: float  # 0 for none
    trim: tuple[float, float, float]  # overhang, rake overhang and thickness


class QuickRoofs(NamedTuple):
    """By row."""

    roofs: dict[int, Roof]
    declined: dict[int, Tried]


def quick_roofs(
    footprints: Sequence[Any], columns: Mapping[str, Sequence[Any]], rows: Sequence[int]
) -> Iterator[QuickRoofs]:
    """The roofs of these rows, some at a time. A row that it does not try is in none of them.

    `columns` has each option of `build_roof` that is given, for each footprint.
    """
    names = [name for name in columns if name not in FLOAT_OPTIONS]
    settings, floats = (list(zip(*(columns[n] for n in own))) for own in (names, FLOAT_OPTIONS))
    known: dict[Any, Asked | None] = {}
    groups = defaultdict(list)
    for row in rows:
        try:
            is_new = (key := settings[row]) not in known
        except TypeError:  # it holds a list, with a value for each edge
            continue
        if is_new:
            known[key] = _asked(dict(zip(names, key)))
        ring = (asked := known[key]) and read_one_ring(footprints[row], *floats[row])
        if asked and ring and len(ring.values) <= MOST_CORNERS:
            groups[asked.group].append((len(ring.values), row, ring, asked))
    for group in groups.values():
        group.sort(key=lambda entry: entry[0])  # footprints of like size finish together
        for start, size in zip(*runs_of(np.cumsum([entry[0] for entry in group]) // CHUNK)):
            _, own, rings, asked_of = zip(*group[start : start + size])
            try:
                with np.errstate(all="ignore"):  # declined rows may hold anything
                    outcome = _build(own, rings, asked_of)
            except ENGINE_FAULTS:  # it must cost no other roof; the general way tells whose it is
                continue
            yield outcome


def _asked(given: dict[str, Any]) -> Asked | None:
    if not all(OPTIONS[name].is_neutral(given[name]) for name in given.keys() - KNOWN):
        return None
    try:
        options = read_options(given)
        overhang = read_length(options.overhang, "overhang", may_be_zero=True)
        rake = overhang if options.rake_overhang is None else options.rake_overhang
        rake = read_length(rake, "rake_overhang", may_be_zero=True)
    except FootprintError:
        return None
    thickness = options.thickness
    if options.attached and not thickness and rake == overhang:
        thickness = SHEET * overhang
    trim = overhang, rake, thickness
    is_partly_trimmed = any(trim) and not all(trim)
    if is_partly_trimmed or options.style not in ("HIP", "GABLE"):
        return None
    group = Group(options.style == "GABLE", all(trim), options.attached and all(trim))
    is_across = options.orientation == "ACROSS"
    return Asked(group, options.direction, is_across, options.ridge_height or 0.0, trim)


def _build(
    given_rows: Sequence[int], rings: Sequence[OneRing], asked: Sequence[Asked]
) -> QuickRoofs:
    if (read := read_rings(rings)) is None:
        return QuickRoofs({}, {})
    asked, (is_gabled, has_trim, is_attached) = [asked[row] for row in read.rows], asked[0].group
    found = _gables(read, asked) if is_gabled else None
    bodies = found.bodies if found else BodyBatch.of(read.given, read.is_gable)
    drafts = found.drafts if found else bodies.drafts(np.arange(len(asked)), read.weights)
    ridges, stretches = [own.ridge_height for own in asked], np.ones(len(asked))
    for index, (ridge, draft) in enumerate(zip(ridges, drafts)):
        if ridge and draft:
            stretches[index] = ridge / draft.vertices[:, 2].max()
    is_whole = bodies.is_own & (not has_trim)
    roofs = {
        index: stretched(draft, ridges[index]) if ridges[index] else draft
        for index in np.flatnonzero(is_whole).tolist()
        if (draft := drafts[index])
    }
    is_cut = ~is_whole & np.array([draft is not None for draft in drafts])
    if len(rows := np.flatnonzero(is_cut)):
        overhangs, rakes, thicknesses = trim = np.array([own.trim for own in asked]).T
        sizes = stretches, stretches / read.weights, overhangs, rakes, thicknesses
        batch = SolidBatch(bodies, read.eaves, *sizes, is_attached, ~is_cut)
        batch.is_declined[has_trim & (trim.min(axis=0) < batch.clearances)] = True
        own = [draft for index in rows.tolist() if (draft := drafts[index])]
        roofs |= quick_solids(batch, bodies.table(rows, own))
    outcome, notes = QuickRoofs({}, {}), _notes(found) if found else {}
    for index, row in enumerate(given_rows[row] for row in read.rows):
        if roof := roofs.get(index):
            outcome.roofs[row] = replace(roof, notes=notes[index]) if index in notes else roof
        else:
            outcome.declined[row] = Tried(gables=found and (found, index))
    return outcome


def _gables(read: RingBatch, asked: Sequence[Asked]) -> FoundGables:
    falls, is_across = falls_of([own.direction for own in asked]), [own.is_across for own in asked]
    is_marked = read.is_gable
    marks = GableMarks(
        is_marked, np.zeros_like(is_marked), is_marked, read.weights, falls, np.array(is_across)
    )
    return find_gables(read.given, marks)


def _notes(found: FoundGables) -> dict[int, tuple[str, ...]]:
    """Of the footprints that have any."""
    bodies, is_heeded = found.bodies, found.is_heeded
    has_gable = any_of(bodies.body.walls.owners, bodies.is_gable, len(is_heeded))
    return {
        index: (NOT_TURNED,) * (not is_heeded[index]) + (NO_GABLE,) * (not has_gable[index])
        for index in np.flatnonzero(~(is_heeded & has_gable)).tolist()
    }
