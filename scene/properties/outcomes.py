"""What became of each fitting, as a roof's mesh records it."""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from .stored import FORMAT, stored_mesh


class StoredOutcome(NamedTuple):
    """Files hold these, so a change needs a new `stored.FORMAT`."""

    stamp: int  # of its marker
    refusal: str = ""
    # In the mesh's space, or empty if it is not over the roof: its place, and the level way uphill.
    seat: Sequence[float] = ()
    uphill: Sequence[float] = ()


def read_outcomes(mesh: Any) -> list[StoredOutcome]:
    record = stored_mesh(mesh)
    rows = json.loads(record.fittings) if record.fittings and record.version <= FORMAT else ()
    return [StoredOutcome(stamp, text, tuple(seat), tuple(up)) for stamp, text, seat, up in rows]


def write_outcomes(mesh: Any, outcomes: Sequence[StoredOutcome]) -> None:
    stored_mesh(mesh).fittings = json.dumps(outcomes) if outcomes else ""
