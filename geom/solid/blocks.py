"""`Block`: an upright prism of solid or of air. Fittings are made of them."""

from typing import Literal, NamedTuple

from ..planar.headings import along
from ..planar.predicates import Point
from .terrain import Slant

# What a face of a solid is for. The last four are also the names of a `FaceKind`.
Role = Literal[
    "COVERING", "SOFFIT", "WALL", "FASCIA", "CONTACT", "GLASS", "FRAME", "CHIMNEY", "COPING"
]


class Roles(NamedTuple):
    """Of the faces that a block's top, bottom and sides give to the union."""

    top: Role
    bottom: Role
    side: Role

    @classmethod
    def all(cls, role: Role) -> "Roles":
        return cls(role, role, role)


class Block(NamedTuple):
    fill: Literal["JOINERY", "OPENING", "FITTING", "EAVE_GAP"]  # see `Fill` in union/stacks.py
    ring: tuple[Point, ...]
    bottom: Slant | None  # None: from the wall tops
    top: Slant
    roles: Roles

    def placed(
        self, origin: complex, turn: complex, lift: float, unit: float, edge: int
    ) -> "Block":
        """Turned, moved and lifted, and then in this unit. Its slants rise from `edge`."""

        def slant(own: Slant) -> Slant:
            gradient = complex(own.dx, own.dy) * turn
            z0 = (own.z0 + lift - along(origin, gradient)) / unit
            return Slant(gradient.real, gradient.imag, z0, edge)

        corners = ((origin + complex(*corner) * turn) / unit for corner in self.ring)
        ring = tuple((corner.real, corner.imag) for corner in corners)
        return Block(
            self.fill, ring, self.bottom and slant(self.bottom), slant(self.top), self.roles
        )
