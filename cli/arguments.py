"""The command's options."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from ..geom.choices import AUTO, OFFERED_STYLES
from ..geom.options import TOWN_OPTIONS
from ..town.read import values
from ..town.read.columns.fields import read_fields
from ..town.read.coordinates.names import SYSTEMS
from ..town.read.request import MapRequest
from ..town.read.tags import TALLEST, Defaults
from . import argument_types as types
from .conflicts import find_conflict
from .formats import OUTPUT_SUFFIXES
from .maps.libraries import InstalledLibraries
from .report import STANDARD_OUTPUT
from .tiles.names import TILE_FORMATS

AddArgument = Callable[..., argparse.Action]

TILE_SIZE = 1000.0  # metres
CODES = """exit codes:
  0  every polygon was built
  1  it failed; the message says why, and what was written if anything
  2  the command line is wrong
  3  the output is written, but some polygons failed; see --report"""


def read_arguments(words: Sequence[str] | None) -> argparse.Namespace:
    """The options by name, with `is_tiled`, and the `defaults` and `request` that they make."""
    parser = _parser()
    arguments = parser.parse_args(_with_box_joined(sys.argv[1:] if words is None else words))
    if arguments.input is None:  # as in `--elevation map.shp`, where it passed for the column
        if not arguments.elevation:
            parser.error("the following arguments are required: input")
        arguments.input, arguments.elevation = Path(arguments.elevation), ""
    arguments.is_tiled = _is_folder(arguments.output)
    arguments.output = Path(arguments.output) if arguments.output else None
    if conflict := find_conflict(arguments):
        parser.error(conflict)
    try:
        fields = read_fields(arguments.field)
    except ValueError as error:
        parser.error(f"argument --field: {error}")
    arguments.format = arguments.format or "obj"
    arguments.tile_size = arguments.tile_size or TILE_SIZE
    arguments.join |= arguments.style == AUTO
    lengths = {name: getattr(arguments, name) for name in TOWN_OPTIONS}
    arguments.defaults = Defaults(arguments.style, arguments.pitch, arguments.wall_height, lengths)
    arguments.request = MapRequest(
        arguments.coordinates,
        fields,
        arguments.layer,
        arguments.bbox,
        arguments.elevation,
        keeps_attributes=_is_cityjson(arguments),
        libraries=InstalledLibraries(),
    )
    return arguments


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="roofwright",
        description="Turn the building footprints of a map into closed buildings with roofs.",
        epilog=CODES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    _add_files(parser.add_argument)
    _add_reading(parser.add_argument)
    _add_building(parser.add_argument)
    _add_tiles(parser.add_argument_group("for tiles").add_argument)
    _add_defaults(parser.add_argument_group("where a building's tags do not say").add_argument)
    return parser


def _add_files(add: AddArgument) -> None:
    add(
        "input",
        type=Path,
        help="GeoJSON, .osm, Overpass or Esri JSON; with the maps extra, a Shapefile, GeoPackage, "
        "FlatGeobuf, GeoParquet or .osm.pbf; zipped or not",
    ).required = False  # `read_arguments` asks for it
    add(
        "-o",
        "--output",
        metavar="FILE",
        help=".obj, .glb, .city.json or .svg; with bpy, .blend; or a FOLDER/ for tiles",
    )
    add("--render", type=Path, metavar="PNG", help="render a preview; needs bpy")
    add(
        "--report",
        nargs="?",
        const=STANDARD_OUTPUT,
        metavar="FILE",
        help="write what was skipped, and why, as JSON; to standard output without a FILE",
    )


def _add_reading(add: AddArgument) -> None:
    add(
        "--coordinates",
        type=types.system,
        default="auto",
        metavar="SYSTEM",
        help=f"what the file's coordinates are: {', '.join(SYSTEMS)}, or a code such as EPSG:2154",
    )
    add("--layer", metavar="NAME", help="the layer to read, in a file that has several")
    add(
        "--bbox",
        type=types.box,
        metavar="WEST,SOUTH,EAST,NORTH",
        help="read only the buildings that reach into this box, in the file's coordinates or in "
        "longitude and latitude",
    )
    add(
        "--elevation",
        nargs="?",
        const="",
        metavar="COLUMN",
        help="stand each building on its third coordinate, or on the height in a column; "
        "end it in :ft for feet, or in :eaves if that is the top of the walls",
    )
    add(
        "--field",
        action="append",
        default=[],
        metavar="TAG=COLUMN",
        help="read one of the file's columns as a tag, such as height=HGT:ft or "
        "wall_height=HAUTEUR; may be repeated",
    )


def _add_building(add: AddArgument) -> None:
    add(
        "--join",
        action="store_true",
        help="give neighbours party walls, and keep each roof out of the next; "
        "--style auto does too",
    )
    add("--workers", type=types.worker_count, default=1, metavar="N", help="processes (default: 1)")


def _add_tiles(add: AddArgument) -> None:
    add("--format", choices=TILE_FORMATS, help="of each tile (default: obj)")
    sizes = types.between(values.length, 10, 1e6)
    add("--tile-size", type=sizes, metavar="M", help=f"(default: {TILE_SIZE:g})")
    add("--scheduler", metavar="ADDRESS", help="build them on this Dask scheduler's workers")


def _add_defaults(add: AddArgument) -> None:
    styles = ", ".join(style.lower() for style in OFFERED_STYLES)
    add("--style", type=types.style, default=Defaults.style, help=f"{styles} (default: hip)")
    add(
        "--pitch",
        type=types.between(values.degrees, 1, 89),
        metavar="DEGREES",
        help="(default: 35)",
    )
    metres = types.between(values.length, 0, 100)
    walls = types.between(values.length, 0.01, TALLEST)
    add("--wall-height", type=walls, default=Defaults.wall_height, metavar="M", help="(default: 6)")
    for name, option in TOWN_OPTIONS.items():
        flag, text = f"--{name.replace('_', '-')}", f"{option.town.lower()} (default: 0)"
        add(flag, type=metres, default=0.0, metavar="M", help=text)


def _with_box_joined(words: Sequence[str]) -> list[str]:
    """As `--bbox=…`, or argparse would take a negative west for an option."""
    joined: list[str] = []
    for word in words:
        last = joined[-1] if joined else ""
        if last.partition("=")[0] == "--bbox" and re.fullmatch(r"[-+.,\d][-+.,\deE ]*", word):
            joined[-1] += ("=" if last == "--bbox" else " ") + word
        else:
            joined.append(word)
    return joined


def _is_folder(output: str | None) -> bool:
    if not output:
        return False
    has_format = Path(output).suffix.lower() in OUTPUT_SUFFIXES
    return output.endswith(("/", os.sep)) or (os.path.isdir(output) and not has_format)


def _is_cityjson(arguments: argparse.Namespace) -> bool:
    if arguments.is_tiled:
        return bool(arguments.format == "cityjson")
    return arguments.output is not None and arguments.output.suffix.lower() == ".json"
