"""Standard output and standard error, which may be closed, full or unable to show a name."""

import io
import os
import sys
from contextlib import suppress
from typing import TextIO

from .outputs import writing


def escape_unprintable() -> None:
    """What a console's encoding lacks is shown as \\u0141, and is no error."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def put(text: str, stream: TextIO) -> None:
    """Raises an `OSError` unless all of it is written."""
    try:
        with writing("standard output" if stream is sys.stdout else "standard error"):
            print(text, end="", file=stream, flush=True)
    except OSError:
        # Python would try the rest again at exit, and change the exit code.
        with open(os.devnull, "wb") as void:
            os.dup2(void.fileno(), stream.fileno())
        raise


def say(line: str, stream: TextIO) -> None:
    """A message that nobody can read changes nothing of what was done."""
    with suppress(OSError):
        put(line + "\n", stream)
