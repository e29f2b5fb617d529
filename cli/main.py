"""Read, build, write, and say how it went."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import BrokenExecutor
from pathlib import Path

from ..geom.gc_pause import collector_paused
from ..geom.jobs import run_job
from ..town.buildings import Building, build_town
from ..town.errors import ClusterError, MapError
from ..town.read.lots import Town, read_town
from ..town.streets import joined_town
from ..town.write.formats import SUFFIXES
from ..town.write.report import nothing_built, report_text
from .arguments import needs_bpy, read_arguments
from .blender_process import write_with_bpy
from .console import escape_unprintable, put, say
from .formats import write_town
from .outputs import staged_files, standard_stream, writing
from .progress import ProgressBar
from .signals import Stopped, unwinding_on_signals

SUCCESS, FAILURE, PARTIAL, INTERRUPTED = 0, 1, 3, 130


def main(words: Sequence[str] | None = None) -> int:
    escape_unprintable()
    placed: list[Path] = []
    code = FAILURE
    try:
        with unwinding_on_signals():
            arguments = read_arguments(words)
            return (_convert_tiles if arguments.is_tiled else _convert)(arguments, placed)
    except MapError as error:
        problem = f"{arguments.input}: {error}"
    except OSError as error:
        problem = f"cannot write {error.filename or 'the output'}: {error.strerror}{_fate(placed)}"
    except ClusterError as error:
        problem = f"{error}{_fate(placed)}"
    except MemoryError:
        problem = "out of memory; write tiles with -o FOLDER/, or smaller ones"
    except BrokenExecutor:
        problem = f"a worker was killed, perhaps for want of memory{_fate(placed)}"
    except KeyboardInterrupt as stop:
        problem = f"interrupted{_fate(placed)}"
        code = 128 + stop.number if isinstance(stop, Stopped) else INTERRUPTED
    say(f"roofwright: {problem}", sys.stderr)
    return code


def _fate(placed: list[Path]) -> str:
    if placed and placed[0].is_dir():
        return f"; the same command goes on from the tiles that are finished in {placed[0]}"
    return (
        f"; already written: {', '.join(map(str, placed))}" if placed else "; nothing was written"
    )


def _convert(arguments: argparse.Namespace, placed: list[Path]) -> int:
    with collector_paused():
        town = run_job(read_town(arguments.input, arguments.defaults, arguments.request))
        if arguments.join:
            town = run_job(joined_town(town))
    report = None if arguments.report in (None, "-") else Path(arguments.report)
    try:
        with staged_files(placed) as stage:
            draft = report and stage(report)  # now, so that a wrong path costs no time
            with ProgressBar() as bar:
                built = _write(town, build_town(town, arguments.workers, bar), arguments, stage)
            if not built:
                raise nothing_built(town.log.failed)
            if arguments.report:
                _write_report(report_text(town, built), draft)
    except MapError:
        if arguments.report:  # the files are dropped, but the report still says why
            with staged_files(placed) as stage:
                _write_report(report_text(town, 0), report and stage(report))
        raise
    written = " and ".join(str(path) for path in (arguments.output, arguments.render) if path)
    is_taken = arguments.report == "-" or 1 in map(standard_stream, placed)
    say(f"Wrote {written}: {town.log.summary(built)}", sys.stderr if is_taken else sys.stdout)
    return PARTIAL if town.log.failed else SUCCESS


def _convert_tiles(arguments: argparse.Namespace, placed: list[Path]) -> int:
    from .tiles.convert import convert_tiles

    tally, built = convert_tiles(arguments, placed)
    summary = f"Wrote tiles to {arguments.output}: {tally.summary(built)}"
    say(summary, sys.stderr if arguments.report == "-" else sys.stdout)
    return PARTIAL if tally.counts["failed"] else SUCCESS


def _write(
    town: Town,
    batches: Iterable[list[Building]],
    arguments: argparse.Namespace,
    stage: Callable[[Path], Path],
) -> int:
    """Returns the number of buildings."""
    output, render = (path and stage(path) for path in (arguments.output, arguments.render))
    is_blend = output is not None and output.suffix.lower() not in SUFFIXES
    if not needs_bpy(arguments):
        return write_town(town, batches, output)
    buildings = [building for batch in batches for building in batch]
    if output and not is_blend:
        write_town(town, [buildings], output)
    if buildings:
        write_with_bpy(town, buildings, output if is_blend else None, render)
    return len(buildings)


def _write_report(text: str, draft: Path | None) -> None:
    """Without a draft, to standard output."""
    if draft is None:
        put(text, sys.stdout)
    else:
        with writing(draft):
            draft.write_text(text, "utf-8")
