"""`join_roofs`: the roofs of whole buildings."""

import pickle
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import numpy as np

from ..batch import RoofOrError, Roofs
from ..build import as_engine_error
from ..errors import ENGINE_FAULTS, FootprintError, with_edges
from ..fittings.fit import fitted
from ..fittings.fitting import AnyFitting
from ..fittings.host import Host
from ..footprint.outline import read_outline
from ..gc_pause import collector_paused
from ..options import OPTIONS
from ..planar.boxes import box_pairs
from ..roof.mesh import Roof
from ..roof.splice import copied
from ..solid.shells.shell import Shell
from ..solid.site import Site
from ..solid.union.assembly import assemble
from ..styles.marks import Marks
from .checked_part import CheckedPart, check_part
from .gaps import without_gaps
from .outline_roof import OutlineRoofer
from .part import Part
from .tier_shells import TierShells
from .tiers import find_tiers


@collector_paused()
def join_roofs(
    parts: Iterable[Part],
    *,
    fittings: Iterable[AnyFitting] = (),
    floors: bool = False,
    **options: Any,
) -> Roofs:
    """One roof for each building number among the parts. One that fails lands in `errors`.

    `options` are those of `build_roof`, for the parts that do not have their own. Parts that touch
    at one level share a roof, a lower roof runs into a higher one, and separate buildings meet at
    party walls. Heights are those of the parts, and a building's edges and corners are numbered
    part after part. With `floors`, an `attached` roof is closed where it stands on the wall tops.

    `fittings` are dormers, chimneys and skylights. One that does not fit is left out, and its
    roof's `fittings` say why. Calls that differ only in their fittings share most of the work.
    """
    parts, fittings = list(parts), list(fittings)
    _check(parts, options)
    numbers = {part.building for part in parts if part.building is not None}
    owned = _by_building(fittings, numbers)
    if fittings:
        join = _shared_join(parts, floors, options)
        results = {building: join.fitted(building, owned[building]) for building in join.results}
    else:
        results = _Join(parts, floors, options).results
    hidden = FootprintError("no part of the building is open to the sky", "move or delete it")
    unused = FootprintError("no part has this building number", "number them without gaps")
    buildings = range(max(numbers, default=-1) + 1)
    return Roofs([results.get(n, hidden if n in numbers else unused) for n in buildings])


def _check(parts: Sequence[Part], options: Mapping[str, Any]) -> None:
    for number, part in enumerate(parts):
        if not isinstance(part, Part):
            raise TypeError(f"part {number} is a {type(part).__name__}, and not a Part")
        if unknown := {*options, *part.options} - OPTIONS.keys():
            raise TypeError(f"join_roofs() got an unexpected option {min(unknown)!r}")
        building = part.building
        is_number = isinstance(building, int | np.integer) and 0 <= building < len(parts)
        if building is not None and not is_number:
            cause = f"the building of part {number} is {building!r}"
            raise FootprintError(cause, "number the buildings from 0, or give None")


def _by_building(
    fittings: Sequence[AnyFitting], buildings: set[int]
) -> defaultdict[int, dict[int, AnyFitting]]:
    owned: defaultdict[int, dict[int, AnyFitting]] = defaultdict(dict)
    for number, fitting in enumerate(fittings):
        if not isinstance(fitting, AnyFitting):
            name = type(fitting).__name__
            raise TypeError(f"fitting {number} is a {name}, and not a Dormer, Chimney or Skylight")
        if not (isinstance(fitting.building, int | np.integer) and fitting.building in buildings):
            cause = f"the building of fitting {number} is {fitting.building!r}"
            raise FootprintError(cause, "give that of one of the parts")
        owned[int(fitting.building)][number] = fitting
    return owned


def _shared_join(*arguments: Any) -> "_Join":
    """Pickling gives a key, and copies that the caller cannot change afterwards."""
    try:
        key = pickle.dumps(arguments)
    except (pickle.PicklingError, TypeError, AttributeError):
        return _Join(*arguments)
    return _remembered_join(key)


@lru_cache(maxsize=4)
def _remembered_join(key: bytes) -> "_Join":
    return _Join(*pickle.loads(key))


class _Join:
    """The roofs without their fittings are in `results`."""

    def __init__(self, parts: Sequence[Part], floors: bool, options: Mapping[str, Any]) -> None:
        self.given, self.floors, self.options = parts, floors, options
        self.results: dict[int, RoofOrError] = {}
        self.parts: list[CheckedPart] = []
        self.owned: defaultdict[int, list[CheckedPart]] = defaultdict(list)  # by building
        self.left_out: list[str] = []  # a note for each faulty part that gets no roof
        self._hosts: dict[int, Host] = {}
        for number, part in enumerate(self.given):
            self._read(number, part)
        with self._failing(list(self.owned)):
            if self.owned:
                self._build()

    def fitted(self, building: int, fittings: Mapping[int, AnyFitting]) -> RoofOrError:
        """Never the roof in `results` itself, which later calls share and a caller may change."""
        roof = self.results[building]
        if not isinstance(roof, Roof):
            return roof
        if not fittings:
            return copied(roof)
        if building not in self._hosts:
            shells, edges = self._near[building], list(self._numbers(building))
            unite = partial(self._united, building, notes=roof.notes)
            self._hosts[building] = Host(roof, self._site, shells, building, edges, unite)
        return fitted(self._hosts[building], fittings)

    def _read(self, number: int, part: Part) -> None:
        first_edge = self.parts[-1].edges.stop if self.parts else 0
        try:
            self.parts.append(check_part(part, self.options, first_edge))
        except FootprintError as error:
            if part.building is None:
                self.left_out.append(f"Part {number} is left out, as {error.cause}")
            else:
                before = len(self._numbers(part.building))
                edges = [before + edge for edge in error.edges]
                self.results.setdefault(part.building, with_edges(error, edges))
        else:
            if part.building is not None:
                self.owned[part.building].append(self.parts[-1])

    def _build(self) -> None:
        parts = self.parts
        corners = np.concatenate([part.footprint.outline.corners for part in parts])
        tolerance = max(part.options.tolerance or 0.0 for part in parts)
        site = self._site = Site.of(read_outline([corners], tolerance))
        parts = without_gaps(site, parts)
        moved = {part.first_edge: part for part in parts}
        for own in self.owned.values():
            own[:] = [moved[part.first_edge] for part in own]
        tiers, marks = find_tiers(site, parts), Marks.chained([part.marks for part in parts])
        own_overhangs = {edge for part in parts for edge in part.own_overhangs}
        builder = TierShells(tiers, OutlineRoofer(site, marks, own_overhangs))
        notes: defaultdict[int, list[str]] = defaultdict(list)
        for rank, tier in reversed(list(enumerate(tiers))):
            if tier.building is not None:
                with self._failing([tier.building]):
                    builder.add(rank)
                notes[tier.building] += [n for roof in builder.roofs[rank] for n in roof.notes]
        shells = [shell for rank in range(len(tiers)) for shell in builder.shells(rank)]
        self._near = _near(shells, site.tolerance)
        for building, near in self._near.items():
            if building not in self.results:
                with self._failing([building]):
                    said = tuple(dict.fromkeys(notes[building] + self.left_out))
                    self.results[building] = self._united(building, near, said)

    def _united(self, building: int, shells: list[Shell], notes: tuple[str, ...]) -> Roof:
        parts, numbers = self.owned[building], self._numbers(building)
        corners = np.concatenate([np.c_[b.footprint.outline.corners, b.heights] for b in parts])
        stand_in = [numbers[b.edges[corner]] for b in parts for corner in b.footprint.stand_in]
        roof = assemble(self._site, shells, corners, stand_in, building, self.floors)
        edges = [numbers.get(edge, -1) for edge in roof.face_edges.tolist()]
        return replace(roof, face_edges=np.array(edges, np.intp), notes=notes)

    def _numbers(self, building: int) -> dict[int, int]:
        """From the edges of all the parts to those of this building's."""
        edges = (edge for part in self.owned.get(building, ()) for edge in part.edges)
        return {edge: number for number, edge in enumerate(edges)}

    @contextmanager
    def _failing(self, buildings: Sequence[int]) -> Iterator[None]:
        """An error becomes the result of these buildings."""
        try:
            yield
        except FootprintError as error:
            for building in buildings:
                numbers = self._numbers(building)
                edges = [numbers[edge] for edge in error.edges if edge in numbers]
                self.results.setdefault(building, with_edges(error, edges))
        except ENGINE_FAULTS as error:
            parts = ", ".join(f"Part(**{_plain(vars(part))})" for part in self.given)
            call = f"join_roofs([{parts}], floors={self.floors}, **{_plain(self.options)})"
            for building in buildings:
                self.results.setdefault(building, as_engine_error(error, call))


def _near(shells: list[Shell], reach: float) -> dict[int, list[Shell]]:
    """For each building that has a roof, its shells and those that they may meet, by rank."""
    lows, highs = np.array([shell.box() for shell in shells]).transpose(1, 0, 2)
    pairs = np.transpose(box_pairs(lows - reach, highs + reach)).tolist()
    roofed = {shell.building for shell in shells if shell.decks}
    near: defaultdict[int, set[int]] = defaultdict(set)
    for pair in [*pairs, *([number] for number in range(len(shells)))]:
        for building in (shells[number].building for number in pair):
            if building is not None and building in roofed:
                near[building].update(pair)
    return {building: [shells[n] for n in sorted(found)] for building, found in near.items()}


def _plain(value: Any) -> Any:
    """Without arrays, so that its `repr` can be pasted."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value
