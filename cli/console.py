"""Standard output and standard error, which may be closed, full or unable to show a name."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from .outputs import writing


def prepare_streams() -> None:
    """What a console's encoding lacks is shown as \\u0141, and is no error."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # it was closed; writing to this one fails as well
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_RDONLY), "w"))
        stream = getattr(sys, name)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


@contextmanager
def printing(stream: TextIO) -> Iterator[None]:
    """Raises an `OSError` unless all that the block writes to the stream gets out."""
    try:
        with writing("standard output" if stream is sys.stdout else "standard error"):
            yield
            stream.flush()
    except OSError:
        # Python would try the rest again at exit, and change the exit code.
        with open(os.devnull, "wb") as void:
            os.dup2(void.fileno(), stream.fileno())
        raise


def say(line: str, stream: TextIO) -> None:
    """A message that nobody can read changes nothing of what was done."""
    with suppress(OSError), printing(stream):
        print(line, file=stream)
