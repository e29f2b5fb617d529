"""Walk GeoJSON text one feature at a time, so that memory stays small and lines are known."""

import json
import re
from collections.abc import Generator, Iterator
from typing import Any

from ...geom.gc_pause import collector_paused
from ..errors import MapError

SPACE = re.compile(r"[ \t\n\x1e\ufeff\xa0]*")  # \x1e starts each record of a GeoJSON sequence


class Scanner:
    """Yields (line, value) for each feature or geometry, in a collection or standing alone."""

    def __init__(self, text: str) -> None:
        self.text, self.at = text, 0
        self.crs: Any = None  # the first `crs` member met
        self._decode = json.JSONDecoder(strict=False).raw_decode
        self._line, self.counted = 1, 0

    def __iter__(self) -> Iterator[tuple[int, Any]]:
        while first := self._peek():
            if first == "[":
                yield from self._array()
            elif first == "{":
                line = self._here()
                members = yield from self._object()
                if "features" not in members:
                    yield line, members
            else:
                raise self._error("expected a GeoJSON object, which begins with {")
            self._take(",")  # some exports end each line with one

    def _object(self) -> Generator[tuple[int, Any], None, dict[str, Any]]:
        members: dict[str, Any] = {}
        for _ in self._items("{", "}"):
            if self._peek() != '"':
                raise self._error("expected a name in double quotes")
            key = self._value().strip().lower()
            if not self._take(":"):
                raise self._error("expected a colon")
            if key == "features":
                if self._peek() != "[":
                    raise self._error('"features" is not a list')
                yield from self._array()
                members[key] = None
            else:
                members[key] = self._value()
        self.crs = self.crs or members.get("crs")
        return members

    def _array(self) -> Iterator[tuple[int, Any]]:
        for _ in self._items("[", "]"):
            yield self._here(), self._value()

    def _items(self, opening: str, closing: str) -> Iterator[None]:
        self._take(opening)
        while not self._take(closing):
            self._peek()
            yield
            if not self._take(",") and self._peek() != closing:
                raise self._error(f"expected a comma or {closing}")

    def _value(self) -> Any:
        self._peek()
        try:
            with collector_paused():  # one value may hold a whole town
                value, self.at = self._decode(self.text, self.at)
        except json.JSONDecodeError as error:
            self.at = error.pos
            cause = error.msg.removesuffix(" at").removesuffix(" starting")
            raise self._error(cause.replace("Expecting", "expected").lower()) from None
        except ValueError:
            raise self._error("a number has thousands of digits") from None
        return value

    def _peek(self) -> str:
        self.at = SPACE.match(self.text, self.at).end()  # type: ignore[union-attr]
        return self.text[self.at : self.at + 1]

    def _take(self, mark: str) -> bool:
        is_there = self._peek() == mark
        self.at += is_there
        return is_there

    def _here(self) -> int:
        self._line += self.text.count("\n", self.counted, self.at)
        self.counted = self.at
        return self._line

    def _error(self, cause: str) -> MapError:
        if not self._peek():
            cause = "the file ends too early, as if it were cut off"
            self.at = max(self.counted, len(self.text.rstrip()))
        column = self.at - self.text.rfind("\n", 0, self.at)
        return MapError(f"line {self._here()}, column {column}: {cause}")
