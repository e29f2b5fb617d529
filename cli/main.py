"""Run the command, and say how it went."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from concurrent.futures import BrokenExecutor
from pathlib import Path

from ..town.errors import ClusterError, MapError
from .console import prepare_streams, say
from .outputs import standard_stream
from .signals import Stopped, signals_held, unwinding_on_signals

SUCCESS, FAILURE, PARTIAL, INTERRUPTED = 0, 1, 3, 130


def main(words: Sequence[str] | None = None) -> int:
    prepare_streams()
    placed: list[Path] = []  # the files that are written, or first the folder of tiles
    code = FAILURE
    try:
        with unwinding_on_signals():
            with signals_held():  # Ctrl-C while numpy loads would end in a traceback
                from .arguments import read_arguments
            arguments = read_arguments(words)
            return _convert(arguments, placed)
    except MapError as error:
        problem = f"{arguments.input}: {error}"
    except OSError as error:
        problem = f"cannot write {error.filename or 'the output'}: {error.strerror}{_fate(placed)}"
    except ClusterError as error:
        problem = f"{error}{_fate(placed)}"
    except MemoryError:
        problem = f"out of memory; write tiles with -o FOLDER/, or smaller ones{_fate(placed)}"
    except BrokenExecutor:
        problem = f"a worker was killed, perhaps for want of memory{_fate(placed)}"
    except KeyboardInterrupt as stop:
        problem = f"interrupted{_fate(placed)}"
        code = 128 + stop.number if isinstance(stop, Stopped) else INTERRUPTED
    say(f"roofwright: {problem}", sys.stderr)
    return code


def _convert(arguments: argparse.Namespace, placed: list[Path]) -> int:
    from .report import STANDARD_OUTPUT

    if arguments.is_tiled:
        from .tiles.convert import convert_tiles as convert
    else:
        from .one_file import convert_to_file as convert

    tally, built = convert(arguments, placed)
    written = " and ".join(str(path) for path in (arguments.output, arguments.render) if path)
    summary = f"Wrote {'tiles to ' * arguments.is_tiled}{written}: {tally.summary(built)}"
    is_taken = arguments.report == STANDARD_OUTPUT or 1 in map(standard_stream, placed)
    say(summary, sys.stderr if is_taken else sys.stdout)
    return PARTIAL if tally.counts["failed"] else SUCCESS


def _fate(placed: list[Path]) -> str:
    if not placed:
        return "; nothing was written"
    if placed[0].is_dir():
        return f"; the same command goes on from the tiles that are finished in {placed[0]}"
    return f"; already written: {', '.join(map(str, placed))}"
