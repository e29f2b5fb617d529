"""Decode a file a block at a time."""

import codecs
import io
import json
import re
from collections.abc import Iterator

from ...errors import MapError
from .packing import ByteStream

DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]{1,40})")


def text_blocks(stream: ByteStream) -> Iterator[str]:
    """The file's text, with every line ending in a line feed."""
    encoding, line = _encoding(stream.head), 1
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(), True)
    blocks, block = iter(stream), None
    while block != b"":
        block = next(blocks, b"")
        try:
            text = decoder.decode(block, not block)
        except UnicodeDecodeError as error:
            before = bytes(error.object[: error.start]).decode(error.encoding, "replace")
            line += len(re.findall(r"\r\n?|\n", before))
            raise MapError(
                f"line {line}: the text is not {error.encoding}; save it as UTF-8"
            ) from None
        except UnicodeError:
            raise MapError(f"line {line}: the text is not {encoding}; save it as UTF-8") from None
        line += text.count("\n")
        if text:
            yield text


def _encoding(head: bytes) -> str:
    """An editor that saves XML as UTF-16 leaves its declaration as it was, so that comes last."""
    found, declared = json.detect_encoding(head), DECLARED.match(head)
    if not declared or (name := declared[1].decode()).lower().startswith("utf"):
        return found
    try:
        b"<".decode(name)
    except (LookupError, UnicodeError):
        raise MapError(f"line 1: the encoding {name} is not known; save it as UTF-8") from None
    return name
