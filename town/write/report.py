"""What became of a file's features, as JSON."""

import io
import json
from collections.abc import Callable, Iterable
from typing import TextIO

from ..errors import KINDS, MapError, Remark
from ..read.lots import Town

RemarksOf = Callable[[str], Iterable[Remark]]  # those of one of `KINDS`, in the file's order


def write_report(stream: TextIO, town: Town, built: int, remarks: RemarksOf) -> None:
    """A remark at a time, since those of a country do not fit in memory."""
    projection, notes = town.projection, town.log.notes
    head = {"built": built, "coordinates": projection.system, "origin": projection.origin}
    stream.write(json.dumps(head | {"notes": notes}, indent=2).removesuffix("\n}"))
    for kind in KINDS:
        stream.write(f',\n  "{kind}": [')
        comma = ""
        for remark in remarks(kind):
            stream.write(f"{comma}\n    {_entry(remark)}")
            comma = ","
        stream.write("\n  ]" if comma else "]")
    stream.write("\n}\n")


def report_text(town: Town, built: int) -> str:
    text = io.StringIO()
    write_report(text, town, built, town.log.remarks)
    return text.getvalue()


def nothing_built(remarks: Iterable[Remark]) -> MapError:
    if (first := min(remarks, key=lambda remark: remark.source.number, default=None)) is None:
        return MapError("there is no building in it")
    return MapError(f"no polygon could be built; {first.source.place}, {first.reason}")


def _entry(remark: Remark) -> str:
    source = remark.source
    entry = {"feature": source.number, "line": source.line, "name": source.name}
    entry |= {"reason": remark.reason} | ({"detail": remark.detail} if remark.detail else {})
    return json.dumps(entry, indent=2).replace("\n", "\n    ")
