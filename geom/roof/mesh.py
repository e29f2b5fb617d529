"""`Roof`: the mesh that the engine returns."""

from dataclasses import dataclass, field
from functools import cached_property

from ..arrays.dtypes import Floats, Indices
from ..outcome import Outcome
from ..survey import Quantities, Survey, total


@dataclass(frozen=True, eq=False)
class Roof:
    """A roof as a mesh: gables included, no floor, the wall tops at z = 0."""

    vertices: Floats  # (n, 3); the footprint's corners keep the coordinates that they were given
    faces: list[tuple[int, ...]]  # simple planar polygons, counter-clockwise from outside
    face_edges: Indices  # for each face the edge that it rises from; -1 for a flat top
    corner_vertices: Indices  # for each corner given its vertex; -1 if it has none
    notes: tuple[str, ...] = ()  # where the roof is not what the style's name promises
    _fascias: tuple[int, ...] = field(default=(), repr=False)
    # Faces that are upright, listed because the normal of a very thin one is unreliable.
    _uprights: tuple[int, ...] = field(default=(), repr=False)
    _contacts: tuple[int, ...] = field(default=(), repr=False)  # faces hidden against another part
    # Edges where it meets another part: their lower and higher vertex index, and their `EdgeKind`.
    _joints: tuple[tuple[int, int, int], ...] = field(default=(), repr=False)
    _kinds: tuple[tuple[int, int], ...] = field(default=(), repr=False)  # of the faces of fittings
    fittings: tuple[Outcome, ...] = ()  # for each dormer, chimney and skylight that was given

    @cached_property
    def _measured(self) -> Survey:
        # Pickles of earlier releases hold an outdated `_survey`, so that name is not to be used.
        return Survey([self])

    @property
    def uvs(self) -> Floats:
        """One row a corner, face after face: u along the eave, v up the slope, at true length."""
        return self._measured.uvs

    @property
    def face_kinds(self) -> Indices:
        """A `FaceKind` for each face."""
        return self._measured.face_kinds

    @property
    def face_pitches(self) -> Floats:
        """In degrees."""
        return self._measured.face_pitches

    @property
    def edges(self) -> Indices:
        """(m, 2) vertices."""
        return self._measured.edges

    @property
    def edge_kinds(self) -> Indices:
        """An `EdgeKind` for each of `edges`."""
        return self._measured.edge_kinds

    @cached_property
    def quantities(self) -> Quantities:
        return total(self._measured.quantities)
