"""Options that do not go together, or that need a library that is not installed."""

import argparse
import os
from importlib.util import find_spec
from pathlib import Path

from ..town.write.formats import companions
from .formats import OUTPUT_SUFFIXES, needs_bpy
from .report import report_path
from .tiles.names import is_reserved

SAME_FILE = "the input and each output must be different files"


def find_conflict(arguments: argparse.Namespace) -> str | None:
    """The message for the first one."""
    conflict = _of_tiles(arguments) if arguments.is_tiled else _of_one_file(arguments)
    return conflict or _of_paths(arguments)


def _of_tiles(arguments: argparse.Namespace) -> str | None:
    if arguments.render:
        return "tiles cannot be rendered; choose a part of the map with --bbox instead"
    if arguments.scheduler and arguments.workers > 1:
        return "give either --workers or --scheduler"
    if arguments.scheduler and find_spec("distributed") is None:
        return "--scheduler needs Dask: in Roofwright's checkout, run pip install '.[cluster]'"
    return None


def _of_one_file(arguments: argparse.Namespace) -> str | None:
    output, render = arguments.output, arguments.render
    if arguments.format or arguments.tile_size or arguments.scheduler:
        return "--format, --tile-size and --scheduler are for tiles: name a folder with -o FOLDER/"
    if output is None and render is None:
        return "name a file to write with -o, or a picture with --render"
    if output and output.suffix.lower() not in OUTPUT_SUFFIXES:
        suffixes = ", ".join(OUTPUT_SUFFIXES)
        return f"cannot write {output.name}: end it in one of {suffixes}, or in / for tiles"
    if render and render.suffix.lower() != ".png":
        return f"cannot render {render.name}: end it in .png"
    if needs_bpy(output, render) and find_spec("bpy") is None:
        return ".blend and --render need Blender's module: pip install bpy"
    return None


def _of_paths(arguments: argparse.Namespace) -> str | None:
    output = arguments.output
    named = [output, arguments.input, arguments.render, report_path(arguments.report)]
    if output and not arguments.is_tiled:
        named += companions(output)
    paths = [Path(os.path.realpath(path)) for path in named if path]
    if arguments.is_tiled and any(p.parent == paths[0] and is_reserved(p.name) for p in paths):
        return SAME_FILE
    return SAME_FILE if len(set(paths)) < len(paths) else None
