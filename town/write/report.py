"""What became of a file's features, as JSON."""

import json

from ..errors import MapError
from ..read.lots import Town


def report_text(town: Town, built: int) -> str:
    report: dict[str, object] = {
        "built": built,
        "coordinates": town.projection.system,
        "origin": town.projection.origin,
    }
    lists = dict(vars(town.log))
    report["notes"] = lists.pop("notes")
    for kind, remarks in lists.items():
        report[kind] = [
            {
                "feature": r.source.number,
                "line": r.source.line,
                "name": r.source.name,
                "reason": r.reason,
            }
            for r in sorted(remarks, key=lambda remark: remark.source.number)
        ]
    return json.dumps(report, indent=2) + "\n"


def nothing_built(town: Town) -> MapError:
    first = min(town.log.failed, key=lambda remark: remark.source.number)
    return MapError(f"no polygon could be built; on line {first.source.line}, {first.reason}")
