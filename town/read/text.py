"""Decode a file, within the limits on size and nesting."""

import json
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ...geom.jobs import Job
from ..errors import MapError

MAX_BYTES = 4 << 30  # a million buildings with tags take about an eighth of this
MAX_DEPTH = 64  # a feature's coordinates lie at depth 8
BLOCK = 1 << 20
SIGNATURES = {
    b"PK\x03\x04": "a zip archive",
    b"\x1f\x8b": "compressed with gzip",
    b"\x00\x00\x27\x0a": "a shapefile",
    b"SQLite": "a GeoPackage",
    b"<": "XML",
}


def read_text(path: Path) -> Job[str]:
    """The file's text, with every line ending in a line feed."""
    try:
        if path.stat().st_size > MAX_BYTES:
            raise _too_large()
        with path.open("rb") as file:
            data = bytearray()
            while block := file.read(BLOCK):  # a pipe has no size to ask for
                data += block
                if len(data) > MAX_BYTES:
                    raise _too_large()
                yield 0.0
    except OSError as error:
        raise MapError(f"cannot be read: {error.strerror}") from None
    for signature, kind in SIGNATURES.items():
        if data.startswith(signature):
            raise MapError(f"line 1: this is {kind}; unpack it or export it as GeoJSON")
    encoding = json.detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        before = bytes(error.object[: error.start]).decode(error.encoding, "replace")
        line = len((before + "x").splitlines())
        raise MapError(f"line {line}: the text is not {error.encoding}; save it as UTF-8") from None
    del data
    yield 0.0
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    yield from _check_depth(text)
    return text


def _too_large() -> MapError:
    return MapError(f"the file is larger than {MAX_BYTES >> 30} GiB; split it")


def _check_depth(text: str) -> Iterator[float]:
    depth = quotes = start = 0
    while start < len(text):
        yield 0.0
        block = text[start : start + BLOCK]
        plain = re.sub(r"\\.", "__", block, flags=re.DOTALL)
        if plain.endswith("\\"):  # it escapes the first character of the next block
            plain += "_"
        codes = np.frombuffer(plain.encode("ascii", "replace"), np.uint8)
        seen = quotes + np.cumsum(codes == ord('"'), dtype=np.int32)
        folded = codes | 32  # square brackets become braces
        steps = ((folded == ord("{")).view(np.int8) - (folded == ord("}"))) * (seen % 2 == 0)
        depths = depth + np.cumsum(steps, dtype=np.int32)
        if depths.max() > MAX_DEPTH:
            line = text.count("\n", 0, start + int((depths > MAX_DEPTH).argmax())) + 1
            raise MapError(f"line {line}: brackets are nested more than {MAX_DEPTH} deep")
        depth, quotes, start = int(depths[-1]), int(seen[-1]) % 2, start + len(plain)
