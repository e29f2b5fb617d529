"""Walk JSON text one feature at a time, so that memory stays small and lines are known."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ....geom.gc_pause import collector_paused
from ...errors import MapError
from .packing import ByteStream
from .text import text_blocks

SPACE = re.compile(r"[ \t\n\x1e\ufeff\xa0]*")  # \x1e starts each record of a GeoJSON sequence
LISTS = ("features", "elements")  # the members that are walked, and never held whole
MAX_VALUE = 1 << 30  # characters in one feature
MAX_DEPTH = 64  # a feature's coordinates lie at depth 8
MARGIN = 32  # characters: this near the end of the text at hand, a word or a number may be cut


class Scanner:
    """Yields (line, list, value) for each feature or geometry, in a collection or standing alone.

    `list` is one of `LISTS`, or empty. It is "end" for the other members of a collection, which
    come after its features.
    """

    def __init__(self, stream: ByteStream) -> None:
        self.members: dict[str, Any] = {}  # of the collection that is being walked, so far
        self._stream, self._blocks = stream, _checked(text_blocks(stream))
        self._text, self._at = "", 0
        self._decode = json.JSONDecoder(strict=False).raw_decode
        self._line, self._counted = 1, 0  # the line at a place in the text
        self._column = 0  # the characters of the text's first line that were dropped
        self._start = self._end = 0.0  # the progress at both ends of the text

    @property
    def progress(self) -> float:
        return self._start + (self._end - self._start) * self._at / (len(self._text) or 1)

    def __iter__(self) -> Iterator[tuple[int, str, Any]]:
        while first := self._peek():
            self.members = {}
            if first == "[":
                yield from self._array("")
            elif first == "{":
                yield from self._object()
            else:
                raise self._error("expected a GeoJSON object, which begins with {")
            self._take(",")  # some exports end each line with one

    def _object(self) -> Iterator[tuple[int, str, Any]]:
        line, members, is_collection = self._here(), self.members, False
        for _ in self._items("{", "}"):
            if self._peek() != '"':
                raise self._error("expected a name in double quotes")
            key = self._value().strip().lower()
            if not self._take(":"):
                raise self._error("expected a colon")
            if key in LISTS and self._peek() == "[":
                is_collection = True
                yield from self._array(key)
            elif key == "features":
                raise self._error('"features" is not a list')
            else:
                members[key] = self._value()
        yield line, "end" if is_collection else "", members

    def _array(self, key: str) -> Iterator[tuple[int, str, Any]]:
        for _ in self._items("[", "]"):
            yield self._here(), key, self._value()

    def _items(self, opening: str, closing: str) -> Iterator[None]:
        self._take(opening)
        while not self._take(closing):
            yield
            if not self._take(",") and self._peek() != closing:
                raise self._error(f"expected a comma or {closing}")

    def _value(self) -> Any:
        self._peek()
        while True:
            try:
                with collector_paused():  # one value may hold a whole town
                    value, end = self._decode(self._text, self._at)
            except json.JSONDecodeError as error:
                is_cut = error.pos + MARGIN > len(self._text) or "Unterminated" in error.msg
                if is_cut and self._read_on():
                    continue
                self._at = error.pos
                cause = error.msg.removesuffix(" at").removesuffix(" starting")
                raise self._error(cause.replace("Expecting", "expected").lower()) from None
            except ValueError:
                raise self._error("a number has thousands of digits") from None
            if end + MARGIN <= len(self._text) or not self._read_on():
                self._at = end
                return value

    def _read_on(self) -> bool:
        """Drops what is read, and makes the rest four times as long, so that retries are few."""
        rest, blocks, added = len(self._text) - self._at, [], 0
        if rest > MAX_VALUE:
            raise self._error(f"one feature is longer than {MAX_VALUE:,} characters; split it")
        while added <= min(3 * rest, MAX_VALUE - rest) and (block := next(self._blocks, "")):
            blocks.append(block)
            added += len(block)
        if blocks:
            self._here()
            self._column = self._column_here() - 1
            self._start, self._end = self.progress, self._stream.progress
            self._text = "".join([self._text[self._at :], *blocks])
            self._at = self._counted = 0
        return bool(blocks)

    def _peek(self) -> str:
        while True:
            self._at = SPACE.match(self._text, self._at).end()  # type: ignore[union-attr]
            if (mark := self._text[self._at : self._at + 1]) or not self._read_on():
                return mark

    def _take(self, mark: str) -> bool:
        is_there = self._peek() == mark
        self._at += is_there
        return is_there

    def _here(self) -> int:
        self._line += self._text.count("\n", self._counted, self._at)
        self._counted = self._at
        return self._line

    def _column_here(self) -> int:
        end = self._text.rfind("\n", 0, self._at)
        return self._at - end + self._column * (end < 0)

    def _error(self, cause: str) -> MapError:
        if not self._peek():
            cause = "the file ends too early, as if it were cut off"
            self._at = max(self._counted, len(self._text.rstrip()))
        return MapError(f"line {self._here()}, column {self._column_here()}: {cause}")


def _checked(blocks: Iterator[str]) -> Iterator[str]:
    """The same blocks, unless brackets nest so deep that the decoder's stack would overflow."""
    depth, quotes, line, is_escaped = 0, 0, 1, False
    for block in blocks:
        plain = re.sub(r"\\.", "__", "_" + block[1:] if is_escaped else block, flags=re.DOTALL)
        is_escaped = plain.endswith("\\")
        codes = np.frombuffer(plain.encode("ascii", "replace"), np.uint8)
        folded = codes | 32  # square brackets become braces
        marks = np.flatnonzero((codes == ord('"')) | (folded == ord("{")) | (folded == ord("}")))
        if len(marks):
            seen, folded = quotes + np.cumsum(codes[marks] == ord('"')), folded[marks]
            steps = ((folded == ord("{")).view(np.int8) - (folded == ord("}"))) * (seen & 1 == 0)
            depths = depth + np.cumsum(steps)
            if depths.max() > MAX_DEPTH:
                line += block.count("\n", 0, int(marks[(depths > MAX_DEPTH).argmax()]))
                raise MapError(f"line {line}: brackets are nested more than {MAX_DEPTH} deep")
            depth, quotes = int(depths[-1]), int(seen[-1]) % 2
        line += block.count("\n")
        yield block
