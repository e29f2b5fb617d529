"""Tell a file's format by its content, unpack it, and hand it to the reader of that format."""

import re
import stat
from collections.abc import Callable, Iterator, Sequence
from importlib import import_module
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from ...errors import MapError
from .feature import Features, MapScan
from .geojson import json_features
from .osm_xml import xml_features
from .packing import ByteStream, check_unpacked, unpacking

# The formats that need a library, each with the suffix by which the library knows it.
SUFFIXES = {
    "Shapefile": ".shp", "GeoPackage": ".gpkg", "FlatGeobuf": ".fgb", "GeoParquet": ".parquet",
    "OpenStreetMap PBF": ".pbf",
}  # fmt: skip
SIGNATURES = {
    "zip": rb"PK(\x03\x04|\x05\x06)",
    "gzip": rb"\x1f\x8b",
    "bz2": rb"BZh\d",
    "Shapefile": rb"\x00\x00\x27\x0a",
    "GeoPackage": rb"SQLite format 3",
    "FlatGeobuf": rb"fgb.fgb",
    "GeoParquet": rb"PAR1",
    "OpenStreetMap PBF": rb".{4}\x0a\x09OSMHeader",
    "XML": rb"(\xef\xbb\xbf|\xff\xfe|\xfe\xff|[\s\x00])*<",
    "7z, rar or xz archive": rb"7z\xbc\xaf|Rar!\x1a|\xfd7zXZ",
    "tar archive": rb".{257}ustar[\x00 ]",
}
COMPANIONS = (".shx", ".dbf", ".prj", ".cpg")  # of a Shapefile
# An archive also holds styles and metadata, in the same languages as a map.
MAP_TEXT = re.compile(rb'<osm\b|"(features|elements|coordinates|rings)"\s*:\s*\[', re.IGNORECASE)
GLANCE = 1 << 16  # bytes of each file in an archive
MAX_MEMBERS = 10_000

LibraryReader = Callable[[str, Path, MapScan], Features]  # the format's name, and a plain file


def read_features(path: Path, scan: MapScan, library: LibraryReader) -> Features:
    try:
        with path.open("rb") as file:
            status = path.stat()
            stream = ByteStream(file, status.st_size)
            kind = _format(stream.head)
            if kind in ("gzip", "bz2"):
                stream = ByteStream(import_module(kind).open(stream), 0, stream)
                yield from _streamed(stream, Path(path.stem).stem, scan, library)
            elif kind != "zip" and kind not in SUFFIXES:
                if path.suffix.lower() in COMPANIONS:
                    raise MapError("this is one of a Shapefile's companions; name its .shp file")
                yield from _streamed(stream, path.stem, scan, library)
            elif not stat.S_ISREG(status.st_mode):  # these formats cannot be read from a pipe
                with TemporaryDirectory(prefix="roofwright-") as folder:
                    yield from stream.save(Path(folder, "map"))
                    yield from read_features(Path(folder, "map"), scan, library)
            elif kind == "zip":
                with unpacking():
                    archive = ZipFile(file)
                yield from _zipped(archive, status.st_size, scan, library)
            else:
                yield from _by_library(kind, path, scan, library)
    except OSError as error:
        raise MapError(f"cannot be read: {error.strerror or error}") from None


def chosen_layer(names: Sequence[str], scan: MapScan, likely: Sequence[str] = ()) -> str:
    """`likely` are those that can hold polygons, if that is known."""
    listing = ", ".join(name[:80] for name in names[:50]) + " and more" * (len(names) > 50)
    option = scan.option("layer")
    if scan.layer is None:
        if len(likely or names) > 1:
            raise MapError(f"it has several layers; choose one with {option}: {listing}")
        if len(names) > 1:
            scan.notes.append(f"Only the layer {likely[0]} was read, as no other has polygons")
        return (likely or names)[0]
    wanted = scan.layer.strip().casefold()
    found = [name for name in names if name == scan.layer] or [
        name
        for name in names
        if wanted in (part.casefold() for part in (name, Path(name).name, Path(name).stem))
    ]
    if len(found) != 1:
        problem = "several layers match" if found else "there is no layer"
        raise MapError(f"{problem} {scan.layer!r}; {option} may be: {listing}")
    return found[0]


def _format(head: bytes) -> str:
    found = (kind for kind, start in SIGNATURES.items() if re.match(start, head, re.DOTALL))
    return next(found, "JSON")


def _streamed(stream: ByteStream, name: str, scan: MapScan, library: LibraryReader) -> Features:
    kind = _format(stream.head)
    if kind in SUFFIXES:
        with TemporaryDirectory(prefix="roofwright-") as folder:
            path = Path(folder, _plain(name) + SUFFIXES[kind])
            yield from stream.save(path)
            yield from _by_library(kind, path, scan, library)
    elif kind in ("JSON", "XML"):
        _check_no_layer(name, scan)
        yield from (json_features if kind == "JSON" else xml_features)(stream, scan)
    else:
        what = f"a {kind}" if "archive" in kind else "an archive within an archive"
        raise MapError(f"this is {what}; unpack it first")


def _by_library(kind: str, path: Path, scan: MapScan, library: LibraryReader) -> Features:
    if kind != "GeoPackage":
        _check_no_layer(path.stem, scan)
    return library(kind, path, scan)


def _check_no_layer(name: str, scan: MapScan) -> None:
    if scan.layer is not None and scan.layer.casefold() != name.casefold():
        raise MapError(f"this format has no layers; leave out {scan.option('layer')}")
    scan.layer = None


def _zipped(archive: ZipFile, size: int, scan: MapScan, library: LibraryReader) -> Features:
    members = {m.filename: m for m in archive.infolist() if not m.is_dir()}
    if len(members) > MAX_MEMBERS:
        raise MapError(f"the zip archive holds more than {MAX_MEMBERS:,} files; unpack it first")
    kinds = dict(_maps_in(archive, members))
    if not kinds:
        raise MapError("the zip archive holds no map in a format that is read")
    name = next(iter(kinds))
    if len(kinds) > 1 or kinds[name] != "GeoPackage":  # which has layers of its own
        name, scan.layer = chosen_layer(list(kinds), scan), None
    stem, parts = name.rpartition(".")[0] or name, {SUFFIXES.get(kinds[name], ""): members[name]}
    if kinds[name] == "Shapefile":
        lower = {other.lower(): member for other, member in members.items()}
        parts |= {end: lower[key] for end in COMPANIONS if (key := stem.lower() + end) in lower}
    check_unpacked(sum(m.file_size for m in parts.values()), size)  # zipfile keeps to these sizes
    if kinds[name] not in SUFFIXES:
        yield from _streamed(_opened(archive, members[name]), stem, scan, library)
        return
    with TemporaryDirectory(prefix="roofwright-") as folder:
        paths = [Path(folder, _plain(stem) + suffix) for suffix in parts]
        for path, member in zip(paths, parts.values()):
            yield from _opened(archive, member).save(path)
        yield from _by_library(kinds[name], paths[0], scan, library)


def _maps_in(archive: ZipFile, members: dict[str, ZipInfo]) -> Iterator[tuple[str, str]]:
    for name, member in members.items():
        path = PurePosixPath(name)
        if path.name.startswith("._") or path.suffix.lower() in (*COMPANIONS, ".sbn", ".sbx"):
            continue  # macOS's notes on a file, and indices that begin as a Shapefile does
        head = _opened(archive, member).head[:GLANCE]
        kind = _format(head)
        if kind in SUFFIXES or (
            kind in ("JSON", "XML") and MAP_TEXT.search(head.replace(b"\0", b""))
        ):
            yield name, kind


def _opened(archive: ZipFile, member: ZipInfo) -> ByteStream:
    if member.flag_bits & 1:
        raise MapError("the zip archive has a password; unpack it first")
    if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):  # zipfile unpacks others unbounded
        raise MapError("the zip archive is not compressed by Deflate; unpack it first")
    with unpacking():
        file = archive.open(member)
    return ByteStream(file, member.file_size)


def _plain(name: str) -> str:
    """A name that is safe for a file of our own."""
    return re.sub(r"[^\w-]", "_", PurePosixPath(name).name, flags=re.ASCII)[:60] or "map"
