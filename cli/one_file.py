"""Read a whole map into memory, and build it into one file, a picture or both."""

import argparse
from collections.abc import Iterable
from pathlib import Path

from ..geom.gc_pause import collector_paused
from ..geom.jobs import run_job
from ..town.buildings import Building, build_town
from ..town.errors import LogTally, MapError
from ..town.read.lots import Town, read_town
from ..town.streets import joined_town
from ..town.write.report import nothing_built
from .blender_process import write_with_bpy
from .formats import is_blend, needs_bpy, write_town
from .outputs import staged_files
from .progress import ProgressBar
from .report import StagedReport


def convert_to_file(arguments: argparse.Namespace, placed: list[Path]) -> tuple[LogTally, int]:
    """Returns the number of buildings too. Each file is added to `placed` once it is there."""
    with collector_paused():
        town = run_job(read_town(arguments.input, arguments.defaults, arguments.request))
        if arguments.join:
            town = run_job(joined_town(town))
    try:
        with staged_files(placed) as stage:
            report = StagedReport(arguments.report, stage)
            output, render = (path and stage(path) for path in (arguments.output, arguments.render))
            with ProgressBar() as bar:
                built = _write(town, build_town(town, arguments.workers, bar), output, render)
            if not built:
                raise nothing_built(town.log.failed)
            report.write(town, built, town.log.remarks)
    except MapError:
        with staged_files(placed) as stage:  # the files are dropped, but the report still says why
            StagedReport(arguments.report, stage).write(town, 0, town.log.remarks)
        raise
    return town.log.tally(), built


def _write(
    town: Town, batches: Iterable[list[Building]], output: Path | None, render: Path | None
) -> int:
    """Returns the number of buildings."""
    if output and not needs_bpy(output, render):
        return write_town(town, batches, output)
    buildings = [building for batch in batches for building in batch]
    if output and not is_blend(output):
        write_town(town, [buildings], output)
    if buildings:
        write_with_bpy(town, buildings, output if is_blend(output) else None, render)
    return len(buildings)
