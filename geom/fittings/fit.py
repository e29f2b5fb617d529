"""`fitted`: a building's roof with those of its fittings that fit."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..errors import ENGINE_FAULTS, FootprintError
from ..outcome import Outcome, Seat
from ..roof.mesh import Roof
from ..solid.shells.shell import Shell
from .graft import clear_faces, grafted
from .host import Host
from .rows import Kind, Placed, checked, row_of

NOT_UNITED = "Roofwright fails to unite it with the roof just there", "move it a little"

Member = tuple[int, int]  # a fitting's number, and a place in its row


def fitted(host: Host, fittings: Mapping[int, Kind]) -> Roof:
    """`fittings` are by their numbers. Of two that overlap, the later is left out."""
    fitter = _Fitter(host)
    for number, fitting in fittings.items():
        fitter.add(number, fitting)
    roof = fitter.roof()
    return replace(roof, fittings=tuple(map(fitter.outcome, fittings)))


class _Fitter:
    def __init__(self, host: Host) -> None:
        self.host = host
        self.members: dict[Member, Placed] = {}
        self.seats: dict[int, Seat] = {}
        self.counts: dict[int, int] = {}
        self.refusals: defaultdict[int, dict[int, FootprintError]] = defaultdict(dict)

    def add(self, number: int, fitting: Kind) -> None:
        try:
            self.seats[number], row = row_of(self.host, checked(fitting))
        except FootprintError as error:
            row = [error]
        self.counts[number] = len(row)
        for place, member in enumerate(row):
            if isinstance(member, FootprintError):
                self.refusals[number][place] = member
            elif other := next((o for o in self.members.values() if _overlap(member, o)), None):
                cause = f"it overlaps a {other.shape.name}"
                self.refusals[number][place] = FootprintError(cause, "move them apart")
            else:
                self.members[number, place] = member

    def roof(self) -> Roof:
        """If the union fails, they are added one by one to find those that it fails on."""
        try:
            return self._united(list(self.members.values()))
        except ENGINE_FAULTS:
            tried, self.members = self.members, {}
        roof = self._united([])
        for (number, place), member in tried.items():
            try:
                roof = self._united([*self.members.values(), member])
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

    def _united(self, members: Sequence[Placed]) -> Roof:
        """The general union takes those that do not stand clear. Its cuts may add to them."""
        general: list[Shell] = []
        while True:
            surface = self.host.united(general)
            found = [(*member, clear_faces(surface, *member)) for member in members]
            if all(faces for *_, faces in found):
                return grafted(surface.roof, found)
            general = general + [s.shell_of(shape.blocks) for s, shape, faces in found if not faces]
            members = [Placed(spot, shape) for spot, shape, faces in found if faces]


def _overlap(first: Placed, second: Placed) -> bool:
    return not (_is_beside(first, second) or _is_beside(second, first))


def _is_beside(own: Placed, other: Placed) -> bool:
    """Whether a side of the first one's box has all of the other's beyond it."""
    left, right, front, back = own.shape.box.widened(2 * own.spot.host.clearance)
    corners = [own.spot.from_plan(other.spot.to_plan(complex(*p))) for p in other.shape.box.ring]
    xs, ys = sorted([c.real for c in corners]), sorted([c.imag for c in corners])
    return bool(xs[0] > right or xs[-1] < left or ys[0] > back or ys[-1] < front)
