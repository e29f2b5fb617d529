"""The outputs that need Blender's module. `blender_process` starts a process for them."""

from __future__ import annotations

import os
import pickle
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import bpy

from .. import register
from ..geom.jobs import run_job
from ..scene.actions.town_import import place_town_job
from ..scene.write.preview import render_preview
from ..scene.write.town_meshes import add_buildings, by_square
from ..town.buildings import Building, closed
from ..town.read.lots import Town
from .outputs import writing

# How whole files end: with a PNG's last chunk, and with the mark of Zstandard's seek table.
LAST_BYTES = {".png": b"\xaeB`\x82", ".blend": b"\xb1\xea\x92\x8f"}
BLOCK = 2**20


def serve(pipe: int) -> None:
    """Takes a pickle of what to write on standard input. Sends back the failures, or an error."""
    with open(pipe, "wb") as answer:
        town, *order = pickle.load(sys.stdin.buffer)
        try:
            _write(town, *order)
            pickle.dump(town.log.failed, answer)
        except (OSError, MemoryError) as error:
            pickle.dump(error, answer)
    os._exit(0)  # the module may hang or crash on its way out


def _write(
    town: Town, buildings: Sequence[Building], blend: Path | None, picture: Path | None
) -> None:
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    register()
    scene = bpy.context.scene
    assert scene
    if blend:
        run_job(place_town_job(town, buildings, blend.stem, scene))
        with _saving(blend):
            bpy.ops.wm.save_as_mainfile(filepath=str(blend), compress=True, copy=True)
    else:
        home = bpy.data.collections.new("Town")
        assert scene.collection
        scene.collection.children.link(home)
        for group in by_square(buildings, roof_colours=False):
            add_buildings(town, group, closed(group), home, 1.0)
    if picture:
        with _saving(picture):
            render_preview(scene, buildings, picture)


@contextmanager
def _saving(path: Path) -> Iterator[None]:
    """Blender often says nothing of a full disk, or raises a RuntimeError without the cause."""
    try:
        yield
        with path.open("rb") as saved:
            saved.seek(max(0, path.stat().st_size - 4))
            if saved.read() != LAST_BYTES[path.suffix.lower()]:
                raise RuntimeError("it was cut short")
    except RuntimeError as error:
        with writing(path), path.open("ab") as file:
            file.write(bytes(BLOCK))  # which fails for the same cause, and names it
        cause = str(error).strip().splitlines()[-1].removeprefix("Error: ")
        raise OSError(0, cause.replace(f"{path.parent}{os.sep}", ""), str(path)) from None
