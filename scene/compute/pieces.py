"""The mesh of a roof object as arrays, in pieces: one for the roof of each building.

A live update keeps the pieces whose buildings are unchanged, and joins new ones to them.
"""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...geom.arrays.ragged import firsts, owners
from ..properties.outcomes import StoredOutcome


def _row_type(quantities: int) -> np.dtype:
    return np.dtype(
        [
            ("key", "<u8"),  # a hash of all that it was built from; 0 if it is out of date
            ("counts", "<i4", 4),  # of its vertices, edges, faces and face corners
            ("first_edge", "<i4"),  # of its main part in the plan
            ("centre", "<f4", 3),  # of its main part
            ("quantities", "<f4", quantities),
            ("note", "<u4"),  # the `note_key` of what the engine said of it
        ]
    )


# One row a piece. Files hold it, so a change needs a new `stored.FORMAT`, and `read_table` too.
TABLE = _row_type(10)
VERTEX, EDGE, FACE, CORNER = range(4)

# For each array, what it has one row for and what its values are indices of.
LAYOUT = {
    "points": (VERTEX, None),
    "edges": (EDGE, VERTEX),
    "edge_kinds": (EDGE, None),
    "face_starts": (FACE, CORNER),
    "face_kinds": (FACE, None),
    "slopes": (FACE, None),
    "source_edges": (FACE, None),
    "corner_vertices": (CORNER, VERTEX),
    "corner_edges": (CORNER, EDGE),
    "uvs": (CORNER, None),
    "face_walls": (FACE, None),  # the `material_code` of the wall that a gable continues, or 0
}


@dataclass
class RoofPieces:
    table: np.ndarray
    arrays: dict[str, np.ndarray]  # by the names in LAYOUT, piece after piece
    notes: set[str]  # each that the table names, and perhaps more
    outcomes: list[StoredOutcome] = field(default_factory=list)  # of all the roof's fittings

    def present_notes(self) -> list[str]:
        return sorted(note for note in self.notes if note_key(note) in self.table["note"])

    def move_sources(self, first_edges: np.ndarray) -> None:
        """Follow the plan's edges to where adding or deleting others has renumbered them."""
        if (shifts := first_edges - self.table["first_edge"]).any():
            sources = self.arrays["source_edges"]
            sources += np.repeat(shifts, self.table["counts"][:, FACE]) * (sources >= 0)
            self.table["first_edge"] = first_edges


def read_table(stored: bytes, version: int) -> np.ndarray:
    """The table as a file of that format holds it."""
    if version >= 2:
        return np.frombuffer(stored, TABLE)
    old = np.frombuffer(stored, _row_type(7))
    table = np.zeros(len(old), TABLE)  # without keys, so that its gables are found anew
    for name in ("counts", "first_edge", "centre", "note"):
        table[name] = old[name]
    table["quantities"][:, :7] = old["quantities"]
    return table


def note_key(note: str) -> int:
    return zlib.crc32(note.encode())


def stacked(tables: Sequence[np.ndarray]) -> np.ndarray:
    """The tables end to end. As bytes, since numpy copies records field by field."""
    return np.concatenate([table.view(np.uint8) for table in tables]).view(TABLE)


def join(parts: Sequence[RoofPieces], order: np.ndarray | None = None) -> RoofPieces:
    """The parts' pieces end to end, or those of them that `order` lists."""
    sizes = [len(part.table) for part in parts]
    order = np.arange(sum(sizes)) if order is None else order
    if np.array_equal(order, np.arange(sum(sizes[:-1]), sum(sizes))):
        return replace(parts[-1], table=stacked([parts[-1].table]))
    table = stacked([part.table for part in parts]).take(order)
    whose = owners(np.array(sizes))[order]
    sources = np.concatenate([firsts(part.table["counts"]) for part in parts]).take(order, axis=0)
    targets = firsts(table["counts"])
    # An edit leaves long runs of pieces as they were, and a run is copied as one slice.
    breaks = np.flatnonzero((np.diff(order, prepend=-2) != 1) | (np.diff(whose, prepend=-1) != 0))
    lengths = np.add.reduceat(table["counts"], breaks)
    runs = [x.tolist() for x in (whose[breaks], sources[breaks], targets[breaks], lengths)]
    arrays = {}
    for name, (rows, values) in LAYOUT.items():
        model = parts[-1].arrays[name]
        arrays[name] = array = np.empty((lengths[:, rows].sum(), *model.shape[1:]), model.dtype)
        for owner, source, target, length in zip(*runs):
            run = array[target[rows] : target[rows] + length[rows]]
            run[:] = parts[owner].arrays[name][source[rows] : source[rows] + length[rows]]
            if values is not None and target[values] != source[values]:
                run += target[values] - source[values]
    return RoofPieces(table, arrays, set().union(*(part.notes for part in parts)))
