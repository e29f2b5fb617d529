"""The buildings of OpenStreetMap's XML, as its website, JOSM and Overpass write it."""

from contextlib import closing
from typing import Any
from xml.parsers import expat

from ...errors import MapError
from .feature import Features, MapScan
from .osm import OsmStore
from .overpass import add_element
from .packing import ByteStream
from .text import text_blocks

MAX_DEPTH = 16  # a relation's nodes lie at depth 4
MAX_MARKUP = 1 << 20  # bytes in one tag or comment
MAX_CHILDREN = 1_000_000  # within one way or relation
CUT_OFF = {expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN}


def xml_features(stream: ByteStream, scan: MapScan) -> Features:
    scan.is_osm = True
    with closing(OsmStore(scan)) as store:
        parser = OsmParser(store)
        for block in text_blocks(stream):
            parser.feed(block)
            scan.progress = stream.progress / 2
            yield None
        parser.feed("")
        if remark := parser.remark.strip():
            scan.notes.append(f"Overpass remarked: {remark}")
        yield from store.features()


class OsmParser:
    """Gives each element the form that it has in Overpass's JSON, and adds it to the store."""

    def __init__(self, store: OsmStore) -> None:
        self.remark = ""
        self._store = store
        self._element: dict[str, Any] = {}
        self._way: dict[str, Any] = {}  # the element or its member that a node would belong to
        self._depth = self._children = self._first_line = self._fed = self._blank_lines = 0
        self._expat = parser = expat.ParserCreate("utf-8")
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        # Entities can only be declared within a DOCTYPE.
        parser.StartDoctypeDeclHandler = self._refuse_doctype

    def feed(self, text: str) -> None:
        """An empty text ends the file."""
        data = text.encode("utf-8", "replace")
        if not self._fed:  # expat allows nothing before the declaration
            data = data.lstrip()
            self._blank_lines += text.count("\n") - data.count(b"\n")
        self._fed += len(data)
        try:
            self._expat.Parse(data, not text)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            if cause in CUT_OFF:
                cause = "the XML ends too early, as if it were cut off"
            line = error.lineno + self._blank_lines
            raise MapError(f"line {line}, column {error.offset + 1}: {cause}") from None
        parsed = self._expat.CurrentByteIndex  # -1 if unknown, and of 32 bits on Windows
        if parsed != -1 and (self._fed - parsed) % (1 << 32) > MAX_MARKUP:
            raise self._error(f"one tag or comment is longer than {MAX_MARKUP >> 20} MiB")

    def _start(self, name: str, attributes: dict[str, Any]) -> None:
        self._depth += 1
        self._children += 1
        if self._depth == 2:
            self._element = self._way = attributes
            attributes.update(type=name, tags={}, nodes=[], geometry=[], members=[])
            self._children, self._first_line = 0, self._line()
            if name == "remark":
                self._expat.CharacterDataHandler = self._add_remark
            elif name == "action":
                raise self._error("this is a list of changes to OpenStreetMap, and no map")
        elif self._depth == 1:
            if name != "osm":
                raise self._error(
                    f"this is XML of <{name[:40]}>, and only OpenStreetMap's <osm> is read; "
                    "convert it to GeoJSON"
                )
        elif self._depth > MAX_DEPTH:
            raise self._error(f"elements are nested more than {MAX_DEPTH} deep")
        elif self._children > MAX_CHILDREN:
            raise self._error(f"one element holds more than {MAX_CHILDREN:,} others")
        elif name == "nd":
            if "ref" in attributes and self._way is self._element:
                self._way["nodes"].append(attributes["ref"])
            self._way["geometry"].append(attributes if "lon" in attributes else None)
        elif name == "tag":
            if "k" not in attributes or "v" not in attributes:
                raise self._error("a <tag> lacks its k or its v")
            self._element["tags"][attributes["k"]] = attributes["v"]
        elif name == "member":
            self._way = attributes | {"geometry": []}
            self._element["members"].append(self._way)

    def _end(self, name: str) -> None:
        self._depth -= 1
        if self._depth != 1:
            return
        element = self._element
        if name == "remark":
            self._expat.CharacterDataHandler = None
        elif element.get("action") != "delete":  # JOSM keeps those until they are uploaded
            if not any(element["geometry"]):
                element["geometry"] = ()
            add_element(self._store, element, self._first_line)

    def _add_remark(self, text: str) -> None:
        self.remark = (self.remark + text.replace("\n", " "))[:200]

    def _refuse_doctype(self, name: str, *_: object) -> None:
        if name.lower() == "html":
            raise self._error("this is a web page, and no map; the download may have failed")
        raise self._error("XML with a DOCTYPE or entities is refused; OpenStreetMap's has none")

    def _line(self) -> int:
        return self._expat.CurrentLineNumber + self._blank_lines

    def _error(self, cause: str) -> MapError:
        return MapError(f"line {self._line()}: {cause}")
