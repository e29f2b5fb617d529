"""Files that appear whole or not at all."""

import errno
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def staged_files() -> Iterator[Callable[[Path], Path]]:
    """Gives a temporary path for each target. Those files replace them if the block succeeds.

    Any other file that is written beside a temporary one goes beside its target.
    """
    staged: dict[Path, Path] = {}

    def stage(target: Path) -> Path:
        if target.is_dir():
            raise OSError(errno.EISDIR, "it is a folder", str(target))
        try:
            # Beside the target, where renaming is atomic, and under its name, which Blender stores.
            folder = tempfile.mkdtemp(prefix=".roofwright-", dir=target.parent)
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(target)) from None
        staged[target] = Path(folder).resolve() / target.name
        return staged[target]

    try:
        yield stage
        for target, path in staged.items():
            for draft in sorted(path.parent.iterdir(), key=path.__eq__):
                os.replace(draft, target.with_name(draft.name))
    finally:
        for path in staged.values():
            shutil.rmtree(path.parent, ignore_errors=True)
