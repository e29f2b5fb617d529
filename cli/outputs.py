"""Files that appear whole or not at all."""

import errno
import os
import shutil
import stat
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .signals import signals_held

DRAFTS = ".roofwright-"  # how the names of their folders begin


@contextmanager
def staged_files(placed: list[Path] | None = None) -> Iterator[Callable[[Path], Path]]:
    """Gives the path of a draft for each target. The drafts replace them if the block succeeds.

    Any other file that is written beside a draft goes beside its target. A link is written through,
    and a device or a pipe is written to. Each target is added to `placed` once it is done.
    """
    staging = _Staging()
    try:
        yield staging.stage
        staging.place([] if placed is None else placed)
    except OSError as error:
        draft = Path(str(error.filename))
        if target := staging.targets.get(draft.parent):
            error.filename = str(target.with_name(draft.name))
        raise
    finally:
        with signals_held():
            for folder in staging.targets:
                shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def writing(name: Path | str) -> Iterator[None]:
    """Names the file in an error that does not, such as that of a full disk."""
    try:
        yield
    except OSError as error:
        error.filename = error.filename or str(name)
        raise


def standard_stream(path: Path) -> int | None:
    """1 or 2 if standard output or standard error goes to this file, as it does to /dev/stdout."""
    for number in (1, 2):
        with suppress(OSError):
            # Pipes and devices have no identity on Windows.
            if (found := path.stat()).st_ino and os.path.samestat(found, os.fstat(number)):
                return number
    return None


class _Staging:
    def __init__(self) -> None:
        self.targets: dict[Path, Path] = {}  # by the folder of their drafts

    def stage(self, target: Path) -> Path:
        with failing_as(target), signals_held():
            # Beside the file, where renaming is atomic, and under the name that chose its format.
            home = None if _is_stream(target) else _real(target).parent
            folder = _real(Path(tempfile.mkdtemp(prefix=DRAFTS, dir=home)))
            self.targets[folder] = target
        return folder / target.name

    def place(self, placed: list[Path]) -> None:
        """All that is likely to fail is done before the first file is replaced."""
        drafts = [
            (draft, target.with_name(draft.name))
            for folder, target in self.targets.items()
            for draft in sorted(folder.iterdir(), key=lambda own: (own.name == target.name, own))
        ]
        streams, files = [], []
        for draft, target in drafts:
            with failing_as(target):
                if _is_stream(target):
                    streams.append((draft, target))
                else:
                    files.append((self._finished(draft, target), target))
        for draft, target in streams:
            with failing_as(target):
                _pour(draft, target)
            placed.append(target)
        with signals_held():
            for draft, target in files:
                with failing_as(target):
                    os.replace(draft, _real(target))
                placed.append(target)

    def _finished(self, draft: Path, target: Path) -> Path:
        """The draft on the disk of its target, and with the permissions of that."""
        if draft.parent.parent != _real(target).parent:
            draft = Path(shutil.move(draft, self.stage(target)))
        with draft.open("rb+") as file:
            os.fsync(file.fileno())  # a network's disk may only now say that it is full
        with suppress(OSError):  # there may be no such file yet
            shutil.copymode(target, draft)
        return draft


def _is_stream(target: Path) -> bool:
    """Whether it must be written to, and cannot be replaced."""
    try:
        mode = target.stat().st_mode
    except FileNotFoundError:
        return False
    if stat.S_ISDIR(mode):
        raise OSError(errno.EISDIR, "it is a folder")
    return not stat.S_ISREG(mode) or standard_stream(target) is not None


def _pour(draft: Path, target: Path) -> None:
    number = standard_stream(target)  # opening that again would empty a log that it is added to
    with draft.open("rb") as source, open(number or target, "wb", closefd=not number) as stream:
        shutil.copyfileobj(source, stream)


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


@contextmanager
def failing_as(target: Path) -> Iterator[None]:
    """Names the target in an error, in place of a draft that the user does not know of."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(target)) from None
