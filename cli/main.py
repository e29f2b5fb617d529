"""Read, build, write, and say how it went."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from ..geom.gc_pause import collector_paused
from ..geom.jobs import run_job
from ..town.buildings import Building, build_town
from ..town.errors import MapError
from ..town.read.lots import Town, read_town
from ..town.streets import joined_town
from ..town.write.formats import SUFFIXES
from ..town.write.report import nothing_built, report_text
from .arguments import needs_bpy, read_arguments
from .formats import write_town
from .outputs import staged_files
from .progress import ProgressBar
from .signals import Stopped, unwinding_on_signals

SUCCESS, FAILURE, PARTIAL, INTERRUPTED = 0, 1, 3, 130


def main(words: Sequence[str] | None = None) -> int:
    arguments = read_arguments(words)
    try:
        with unwinding_on_signals():
            return _convert(arguments)
    except MapError as error:
        print(f"roofwright: {arguments.input}: {error}", file=sys.stderr)
    except OSError as error:
        target = error.filename or "the output"
        print(f"roofwright: cannot write {target}: {error.strerror}", file=sys.stderr)
    except MemoryError:
        print("roofwright: out of memory; split the file", file=sys.stderr)
    except KeyboardInterrupt as stop:
        print("roofwright: interrupted; nothing was written", file=sys.stderr)
        return 128 + stop.number if isinstance(stop, Stopped) else INTERRUPTED
    return FAILURE


def _convert(arguments: argparse.Namespace) -> int:
    with collector_paused():
        town = run_job(read_town(arguments.input, arguments.defaults, arguments.request))
        if arguments.join:
            town = run_job(joined_town(town))
    with staged_files() as stage_report:
        report = None if arguments.report in (None, "-") else stage_report(Path(arguments.report))
        try:
            with staged_files() as stage, ProgressBar() as bar:
                built = _write(town, build_town(town, arguments.workers, bar), arguments, stage)
                if not built:
                    raise MapError
        except MapError:
            built = 0  # the files are dropped, but the report still says why
        if report:
            report.write_text(report_text(town, built), "utf-8")
        elif arguments.report:
            print(report_text(town, built), end="")
    if not built:
        raise nothing_built(town)
    written = " and ".join(str(path) for path in (arguments.output, arguments.render) if path)
    summary = f"Wrote {written}: {town.log.summary(built)}"
    print(summary, file=sys.stderr if arguments.report == "-" else sys.stdout)
    return PARTIAL if town.log.failed else SUCCESS


def _write(
    town: Town,
    batches: Iterable[list[Building]],
    arguments: argparse.Namespace,
    stage: Callable[[Path], Path],
) -> int:
    """Returns the number of buildings."""
    output, render = (path and stage(path) for path in (arguments.output, arguments.render))
    kind, built = output and output.suffix.lower(), 0
    if needs_bpy(arguments):
        from .blender import write_with_bpy

        batches = list(batches)
        buildings = [building for batch in batches for building in batch]
        if built := len(buildings):
            write_with_bpy(town, buildings, output if kind in (".glb", ".blend") else None, render)
    if kind in SUFFIXES:
        built = write_town(town, batches, output)
    return built
