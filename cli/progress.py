"""The progress bar."""

from __future__ import annotations

import sys
import time

WIDTH = 30
PAUSE = 0.1  # seconds between redraws


class ProgressBar:
    """Draws on standard error if that is a terminal, and wipes itself at the end."""

    def __init__(self) -> None:
        self.is_shown, self.due, self.length = sys.stderr.isatty(), 0.0, 0

    def __call__(self, done: int, total: int, unit: str = "") -> None:
        if self.is_shown and time.monotonic() >= self.due:
            bar = "#" * (WIDTH * done // total)
            text = f"[{bar:{WIDTH}}] {done:,} of {total:,}{unit}"
            print(f"\r{text:{self.length}}", end="", file=sys.stderr, flush=True)
            self.due, self.length = time.monotonic() + PAUSE, len(text)

    def __enter__(self) -> ProgressBar:
        return self

    def __exit__(self, *_: object) -> None:
        if self.length:
            print("\r" + " " * self.length + "\r", end="", file=sys.stderr, flush=True)
