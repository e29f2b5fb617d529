"""`fitted`: a building's roof with those of its fittings that fit."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from ..errors import ENGINE_FAULTS, FootprintError
from ..outcome import Outcome, Seat
from ..roof.mesh import Roof
from .fitting import AnyFitting, checked
from .graft import clear_faces, grafted
from .host import Host
from .members import Member, members_of
from .overlap import is_exposed, shared_points

NOT_UNITED = "Roofwright fails to unite it with the roof just there", "move it a little"

Key = tuple[int, int]  # of a member: its fitting's number, and its place in its row


def fitted(host: Host, fittings: Mapping[int, AnyFitting]) -> Roof:
    """`fittings` are by their numbers. Of two that overlap, the later is left out."""
    fitter = _Fitter(host)
    for number, fitting in fittings.items():
        fitter.add(number, fitting)
    roof = fitter.roof()
    return replace(roof, fittings=tuple(map(fitter.outcome, fittings)))


class _Fitter:
    def __init__(self, host: Host) -> None:
        self.host = host
        self.members: dict[Key, Member] = {}
        self.crowded: set[Key] = set()  # their boxes meet, but only where one of them is buried
        self.seats: dict[int, Seat] = {}
        self.counts: dict[int, int] = {}
        self.refusals: defaultdict[int, dict[int, FootprintError]] = defaultdict(dict)

    def add(self, number: int, fitting: AnyFitting) -> None:
        try:
            self.seats[number], row = members_of(self.host, checked(fitting))
        except FootprintError as error:
            row = [error]
        self.counts[number] = len(row)
        for place, member in enumerate(row):
            refusal = (
                member
                if isinstance(member, FootprintError)
                else self._admit((number, place), member)
            )
            if refusal:
                self.refusals[number][place] = refusal

    def roof(self) -> Roof:
        """If the union fails, they are added one by one to find those that it fails on."""
        try:
            return self._united(self.members)
        except ENGINE_FAULTS:
            tried, self.members = self.members, {}
        roof = self._united({})
        for (number, place), member in tried.items():
            try:
                roof = self._united(self.members | {(number, place): member})
                self.members[number, place] = member
            except ENGINE_FAULTS:
                self.refusals[number][place] = FootprintError(*NOT_UNITED)
        return roof

    def outcome(self, number: int) -> Outcome:
        glazing = sum(own.shape.glazing for (n, _), own in self.members.items() if n == number)
        refusals, count = self.refusals[number], self.counts[number]
        refusal = str(refusals[min(refusals)]) if refusals else ""
        if refusals and len(refusals) < count:
            verb = "is" if len(refusals) == 1 else "are"
            refusal = f"{len(refusals)} of its row of {count} {verb} left out: {refusal}"
        return Outcome(number, self.seats.get(number), refusal, glazing)

    def _admit(self, key: Key, member: Member) -> FootprintError | None:
        """Add it to the members, or say which of them is in its way."""
        crowded: set[Key] = set()
        for other_key, other in self.members.items():
            if not len(points := shared_points(member, other)):
                continue
            if (is_exposed(member, points) & is_exposed(other, points)).any():
                remedy = "widen the spacing" if other_key[0] == key[0] else "move them apart"
                return FootprintError(f"it overlaps a {other.shape.name}", remedy)
            crowded |= {key, other_key}
        self.members[key] = member
        self.crowded |= crowded
        return None

    def _united(self, members: Mapping[Key, Member]) -> Roof:
        """The general union takes those that do not stand clear. Its cuts may add to them."""
        general = [member for key, member in members.items() if key in self.crowded]
        rest = [member for key, member in members.items() if key not in self.crowded]
        while True:
            surface = self.host.united([spot.shell_of(shape.blocks) for spot, shape in general])
            found = [(*member, clear_faces(surface, *member)) for member in rest]
            if all(faces for *_, faces in found):
                return grafted(surface.roof, found)
            general += [Member(spot, shape) for spot, shape, faces in found if not faces]
            rest = [Member(spot, shape) for spot, shape, faces in found if faces]
