"""`Host`: one building's finished roof, as its fittings see it."""

from collections.abc import Callable, Sequence

import numpy as np

from ..arrays.dtypes import Complexes, Flags, Floats
from ..planar.headings import along, unit
from ..roof.mesh import Roof
from ..solid.shells.shell import Shell
from ..solid.site import Site
from ..tolerances import FLUSH, REACH, SMALLEST
from .surface import RingTable, RoofSurface


class Host:
    """In the caller's units. `shells` are by rank, and include those of its neighbours.

    `edges` are those of the shells that the roof's stand for. `unite` gives the roof of any shells.
    """

    def __init__(
        self,
        roof: Roof,
        site: Site,
        shells: Sequence[Shell],
        building: int,
        edges: Sequence[int],
        unite: Callable[[list[Shell]], Roof],
    ) -> None:
        self.site, self.surface, self.edges = site, RoofSurface(roof), edges
        self._all_shells, self._unite = shells, unite
        self._latest: tuple[list[Shell], RoofSurface] = [], self.surface
        self.shells = [shell for shell in shells if shell.building == building and shell.decks]
        self.reach, self.clearance = (n * site.tolerance * site.unit for n in (REACH, SMALLEST))
        others = [shell.box() for shell in shells if shell.building != building]
        self.neighbours = np.reshape(others, (-1, 2, 2)) * site.unit + site.origin  # their boxes
        rings = [[ring for _, ring in shell.wall_tops.patches] for shell in self.shells]
        self._wall_tops = [
            RingTable(self._restored(np.concatenate(own)), np.array([len(ring) for ring in own]))
            for own in rings
        ]
        walls = [wall[:2] for shell in self.shells for wall in shell.walls]
        self._tails, self._heads = self._restored(np.array(walls)).T

    def united(self, fittings: list[Shell]) -> RoofSurface:
        """With these further shells. The latest such roof is remembered."""
        if not fittings:
            return self.surface
        if (latest := self._latest)[0] != fittings:
            latest = self._latest = (
                fittings,
                RoofSurface(self._unite([*self._all_shells, *fittings])),
            )
        return latest[1]

    def shell_at(self, point: complex) -> Shell | None:
        """The highest whose walls are round the point."""
        tables = zip(self.shells, self._wall_tops)
        return next((s for s, table in tables if table.windings(np.array(point)).sum() > 0), None)

    def is_inside(self, points: Complexes, shell: Shell) -> Flags:
        """Whether each is within the walls that are at least as high as this shell's."""
        least, found = shell.level - self.site.tolerance, np.zeros(points.shape, bool)
        for other, table in zip(self.shells, self._wall_tops):
            if other.level > least:
                found |= table.windings(points).sum(axis=-1) > 0
        return found

    def floor(self, shell: Shell) -> float:
        """A height just under its wall tops."""
        return shell.level * self.site.unit - self.clearance

    def nearest_wall(self, point: complex, uphill: complex = 0) -> tuple[complex, complex]:
        """Its point that is nearest to this one, and the direction in from there.

        Walls from which `uphill` leads straight in come first. Of two that coincide, the higher.
        """
        steps = self._heads - self._tails
        shares = (along(point - self._tails, steps) / along(steps, steps)).clip(0, 1)
        places, inwards = self._tails + steps * shares, 1j * unit(steps)
        distances = abs(places - point)
        if (is_eave := (abs(inwards - uphill) < FLUSH) & (shares > 0) & (shares < 1)).any():
            distances[~is_eave] = np.inf
        wall = (distances <= distances.min() + self.reach).argmax()
        return complex(places[wall]), complex(inwards[wall])

    def _restored(self, points: Floats) -> Complexes:
        return np.asarray((points * self.site.unit + self.site.origin) @ (1, 1j))
