"""The command's options."""

from __future__ import annotations

import argparse
import math
import os
import re
import sys
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from pathlib import Path

from ..geom.choices import AUTO, OFFERED_STYLES
from ..geom.options import TOWN_OPTIONS
from ..town.read import values
from ..town.read.columns.fields import read_fields
from ..town.read.projection import SYSTEMS
from ..town.read.request import MapRequest
from ..town.read.tags import SHAPES, TALLEST, Defaults
from ..town.write.formats import SUFFIXES, companions
from .maps.libraries import InstalledLibraries

FORMATS = (*SUFFIXES, ".blend")
TILE_FORMATS = {"obj": ".obj", "glb": ".glb", "cityjson": ".city.json", "svg": ".svg"}
TILE_SIZE = 1000.0  # metres
CODES = """exit codes:
  0  every polygon was built
  1  nothing was written
  2  the command line is wrong
  3  the output is written, but some polygons failed; see --report"""


def read_arguments(words: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="roofwright",
        description="Turn the building footprints of a map into closed buildings with roofs.",
        epilog=CODES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "input",
        type=Path,
        help="GeoJSON, .osm, Overpass or Esri JSON; with the maps extra, a Shapefile, GeoPackage, "
        "FlatGeobuf, GeoParquet or .osm.pbf; zipped or not",
    ).required = False  # it may have passed for the column of --elevation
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
        const="-",
        metavar="FILE",
        help="write what was skipped, and why, as JSON; to standard output without a FILE",
    )
    add(
        "--coordinates",
        type=_system,
        default="auto",
        metavar="SYSTEM",
        help=f"what the file's coordinates are: {', '.join(SYSTEMS)}, or a code such as EPSG:2154",
    )
    add("--layer", metavar="NAME", help="the layer to read, in a file that has several")
    add(
        "--bbox",
        type=_box,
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
    add(
        "--join",
        action="store_true",
        help="give neighbours party walls, and keep each roof out of the next; "
        "--style auto does too",
    )
    add("--workers", type=_count, default=1, metavar="N", help="processes (default: 1)")
    add = parser.add_argument_group("for tiles").add_argument
    add("--format", choices=TILE_FORMATS, help="of each tile (default: obj)")
    sizes = _between(values.length, 10, 1e6)
    add("--tile-size", type=sizes, metavar="M", help=f"(default: {TILE_SIZE:g})")
    add("--scheduler", metavar="ADDRESS", help="build them on this Dask scheduler's workers")
    add = parser.add_argument_group("where a building's tags do not say").add_argument
    styles = ", ".join(style.lower() for style in OFFERED_STYLES)
    add("--style", type=_style, default=Defaults.style, help=f"{styles} (default: hip)")
    add("--pitch", type=_between(values.degrees, 1, 89), metavar="DEGREES", help="(default: 35)")
    metres = _between(values.length, 0, 100)
    walls = _between(values.length, 0.01, TALLEST)
    add("--wall-height", type=walls, default=Defaults.wall_height, metavar="M", help="(default: 6)")
    for name, option in TOWN_OPTIONS.items():
        flag, text = f"--{name.replace('_', '-')}", f"{option.town.lower()} (default: 0)"
        add(flag, type=metres, default=0.0, metavar="M", help=text)
    arguments = parser.parse_args(_with_box_joined(sys.argv[1:] if words is None else words))
    if arguments.input is None:
        if not arguments.elevation:
            parser.error("the following arguments are required: input")
        arguments.input, arguments.elevation = Path(arguments.elevation), ""
    arguments.is_tiled = _is_folder(arguments.output)
    arguments.output = Path(arguments.output) if arguments.output else None
    if problem := (_tiles_problem if arguments.is_tiled else _problem)(arguments):
        parser.error(problem)
    arguments.format, arguments.tile_size = (
        arguments.format or "obj",
        arguments.tile_size or TILE_SIZE,
    )
    arguments.tile_suffix = TILE_FORMATS[arguments.format]
    try:
        fields = read_fields(arguments.field)
    except ValueError as error:
        parser.error(f"argument --field: {error}")
    lengths = {name: getattr(arguments, name) for name in TOWN_OPTIONS}
    arguments.defaults = Defaults(arguments.style, arguments.pitch, arguments.wall_height, lengths)
    arguments.join |= arguments.style == AUTO
    is_cityjson = arguments.output is not None and arguments.output.suffix.lower() == ".json"
    is_cityjson = arguments.format == "cityjson" if arguments.is_tiled else is_cityjson
    arguments.request = MapRequest(
        arguments.coordinates,
        fields,
        arguments.layer,
        arguments.bbox,
        arguments.elevation,
        is_cityjson,
        libraries=InstalledLibraries(),
    )
    return arguments


def needs_bpy(arguments: argparse.Namespace) -> bool:
    return bool(arguments.render) or arguments.output.suffix.lower() == ".blend"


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
    has_format = Path(output).suffix.lower() in FORMATS
    return output.endswith(("/", os.sep)) or (os.path.isdir(output) and not has_format)


def _tiles_problem(arguments: argparse.Namespace) -> str | None:
    if arguments.render:
        return "tiles cannot be rendered; choose a part of the map with --bbox instead"
    if arguments.scheduler and arguments.workers > 1:
        return "give either --workers or --scheduler"
    if arguments.scheduler and find_spec("distributed") is None:
        return "--scheduler needs Dask: in Roofwright's checkout, run pip install '.[cluster]'"
    taken = map(os.path.realpath, (arguments.input, arguments.output / "index.json"))
    if arguments.report and os.path.realpath(arguments.report) in taken:
        return "the input and each output must be different files"
    return None


def _problem(arguments: argparse.Namespace) -> str | None:
    output, render = arguments.output, arguments.render
    if arguments.format or arguments.tile_size or arguments.scheduler:
        return "--format, --tile-size and --scheduler are for tiles: name a folder with -o FOLDER/"
    if output is None and render is None:
        return "name a file to write with -o, or a picture with --render"
    if output and output.suffix.lower() not in FORMATS:
        return (
            f"cannot write {output.name}: end it in one of {', '.join(FORMATS)}, or in / for tiles"
        )
    if render and render.suffix.lower() != ".png":
        return f"cannot render {render.name}: end it in .png"
    if needs_bpy(arguments) and find_spec("bpy") is None:
        return ".blend and --render need Blender's module: pip install bpy"
    report = None if arguments.report in (None, "-") else Path(arguments.report)
    beside = companions(output) if output else []
    paths = [os.path.realpath(p) for p in (arguments.input, output, render, report, *beside) if p]
    return (
        "the input and each output must be different files"
        if len(set(paths)) < len(paths)
        else None
    )


def _style(text: str) -> str:
    if values.word(text) == values.word(AUTO):
        return AUTO
    if values.word(text) not in SHAPES:
        raise argparse.ArgumentTypeError(f"there is no style {text!r}; see --help")
    return SHAPES[values.word(text)]


def _system(text: str) -> str:
    if text.lower() in SYSTEMS:
        return text.lower()
    if not (text.isdecimal() or set(text) & set(":=[")):
        raise argparse.ArgumentTypeError(
            f"{text!r} is none of {', '.join(SYSTEMS)}, and no code such as EPSG:2154"
        )
    return text


def _box(text: str) -> tuple[float, float, float, float]:
    try:
        return values.box(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _count(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 61):  # the most that Windows allows
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 to 61")
    return int(text)


def _between(
    reader: Callable[[object], float], least: float, most: float
) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            value = reader(text)
        except ValueError:
            value = math.nan
        if not least <= value <= most:
            raise argparse.ArgumentTypeError(f"{text!r} is not a number from {least:g} to {most:g}")
        return value

    return read
