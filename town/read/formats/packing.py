"""The bytes of a file, be it plain, compressed or in a zip archive."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO
from zipfile import BadZipFile

from ...errors import MapError

BLOCK = 1 << 18
# Maps shrink to about a tenth, and a Shapefile's padded table to a hundredth.
MAX_RATIO, ALLOWANCE = 200, 256 << 20


class ByteStream:
    """Blocks of bytes, of which the first can be looked at beforehand."""

    def __init__(self, file: IO[bytes], size: int, meter: "ByteStream | None" = None) -> None:
        """`size` is 0 if unknown. `meter` is the compressed stream that this one comes from."""
        self._file, self._size, self._meter, self.taken = file, size, meter, 0
        self.head = self._ahead = self._next()

    def __iter__(self) -> Iterator[bytes]:
        while block := self.read(BLOCK):
            yield block

    def read(self, count: int) -> bytes:
        ahead = self._ahead or self._next()
        block, self._ahead = ahead[:count], ahead[count:]
        self.taken += len(block)
        return block

    @property
    def progress(self) -> float:
        if self._meter:
            return self._meter.progress
        return min(self.taken / self._size, 1.0) if self._size else 0.0

    def save(self, path: Path) -> Iterator[None]:
        with path.open("wb") as file:
            for block in self:
                file.write(block)
                yield

    def _next(self) -> bytes:
        with unpacking():
            block = self._file.read(BLOCK)
        if self._meter:
            check_unpacked(self.taken + len(block), self._meter.taken)
        return block


def check_unpacked(unpacked: int, packed: int) -> None:
    if unpacked > ALLOWANCE + MAX_RATIO * packed:
        raise MapError(
            f"it unpacks to more than {MAX_RATIO} times its size; "
            "if you trust it, unpack it yourself"
        )


@contextmanager
def unpacking() -> Iterator[None]:
    """Says in one way what each library of compression says in its own."""
    try:
        yield
    except EOFError:
        raise MapError("the compressed data ends too early, as if it were cut off") from None
    except (BadZipFile, zlib.error, NotImplementedError, UnicodeError, OSError) as error:
        if isinstance(error, OSError) and error.errno:
            raise
        raise MapError(f"it cannot be unpacked, and may be damaged or cut off: {error}") from None
