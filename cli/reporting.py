"""The progress bar and the report."""

from __future__ import annotations

import json
import sys
import time

from ..town.lots import Town

WIDTH = 30
PAUSE = 0.1  # seconds between redraws


class ProgressBar:
    """Draws on standard error if that is a terminal, and wipes itself at the end."""

    def __init__(self) -> None:
        self.is_shown, self.due, self.length = sys.stderr.isatty(), 0.0, 0

    def __call__(self, done: int, total: int) -> None:
        if self.is_shown and time.monotonic() >= self.due:
            bar = "#" * (WIDTH * done // total)
            text = f"[{bar:{WIDTH}}] {done:,} of {total:,}"
            print(f"\r{text}", end="", file=sys.stderr, flush=True)
            self.due, self.length = time.monotonic() + PAUSE, len(text)

    def __enter__(self) -> ProgressBar:
        return self

    def __exit__(self, *_: object) -> None:
        if self.length:
            print("\r" + " " * self.length + "\r", end="", file=sys.stderr, flush=True)


def report_text(town: Town, built: int) -> str:
    report: dict[str, object] = {
        "built": built,
        "coordinates": town.projection.system,
        "origin": town.projection.origin,
    }
    for kind, remarks in vars(town.log).items():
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
