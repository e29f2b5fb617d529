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
    """Gives a draft's path for each target. The drafts replace them if the block succeeds."""
    drafts: dict[Path, Path] = {}

    def draft(target: Path) -> Path:
        if target.is_dir():
            raise OSError(errno.EISDIR, "it is a folder", str(target))
        try:
            # Beside the target, where renaming is atomic, and under its name, which Blender stores.
            folder = tempfile.mkdtemp(prefix=".roofwright-", dir=target.parent)
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(target)) from None
        drafts[target] = Path(folder).resolve() / target.name
        return drafts[target]

    try:
        yield draft
        for target, path in drafts.items():
            os.replace(path, target)
    finally:
        for path in drafts.values():
            shutil.rmtree(path.parent, ignore_errors=True)
