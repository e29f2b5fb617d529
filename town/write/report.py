"""What became of a file's features, as JSON."""

import io
import json
from collections.abc import Iterable, Mapping
from typing import TextIO

from ..errors import KINDS, MapError, Remark
from ..read.lots import Town


def write_report(
    stream: TextIO, head: Mapping[str, object], remarks: Mapping[str, Iterable[Remark]]
) -> None:
    """The entries of `head`, and then a list for each of `KINDS`, a remark at a time."""
    stream.write(json.dumps(head, indent=2).removesuffix("\n}"))
    for kind in KINDS:
        stream.write(f',\n  "{kind}": [')
        comma = ""
        for remark in remarks.get(kind, ()):
            stream.write(f"{comma}\n    {_entry(remark)}")
            comma = ","
        stream.write("\n  ]" if comma else "]")
    stream.write("\n}\n")


def report_head(town: Town, built: int) -> dict[str, object]:
    return {
        "built": built,
        "coordinates": town.projection.system,
        "origin": town.projection.origin,
        "notes": town.log.notes,
    }


def report_text(town: Town, built: int) -> str:
    text, head = io.StringIO(), report_head(town, built)
    write_report(text, head, {kind: sorted(getattr(town.log, kind), key=_place) for kind in KINDS})
    return text.getvalue()


def nothing_built(remarks: Iterable[Remark]) -> MapError:
    if (first := min(remarks, key=_place, default=None)) is None:
        return MapError("there is no building in it")
    return MapError(f"no polygon could be built; {first.source.place}, {first.reason}")


def _place(remark: Remark) -> int:
    return remark.source.number


def _entry(remark: Remark) -> str:
    source = remark.source
    entry = {"feature": source.number, "line": source.line, "name": source.name}
    entry |= {"reason": remark.reason} | ({"detail": remark.detail} if remark.detail else {})
    return json.dumps(entry, indent=2).replace("\n", "\n    ")
