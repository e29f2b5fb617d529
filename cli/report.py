"""Where `--report` goes: to a file, to standard output, or nowhere."""

import sys
from collections.abc import Callable
from pathlib import Path

from ..town.read.lots import Town
from ..town.write.report import RemarksOf, write_report
from .console import printing
from .outputs import writing

STANDARD_OUTPUT = "-"


def report_path(name: str | None) -> Path | None:
    return Path(name) if name and name != STANDARD_OUTPUT else None


class StagedReport:
    """Make it before the work begins, so that a wrong path costs no time."""

    def __init__(self, name: str | None, stage: Callable[[Path], Path]) -> None:
        self._name, path = name, report_path(name)
        self._draft = path and stage(path)

    def write(self, town: Town, built: int, remarks: RemarksOf) -> None:
        if self._draft:
            with writing(self._draft), self._draft.open("w", encoding="utf-8") as file:
                write_report(file, town, built, remarks)
        elif self._name:
            with printing(sys.stdout):
                write_report(sys.stdout, town, built, remarks)
