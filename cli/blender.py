"""The outputs that need Blender's module."""

from __future__ import annotations

import atexit
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import bpy

from .. import register, unregister
from ..geom.jobs import run_job
from ..scene.actions.town_import import place_town_job
from ..scene.write.preview import render_preview
from ..scene.write.town_meshes import add_buildings, by_square
from ..town.buildings import Building, closed
from ..town.read.lots import Town


def write_with_bpy(
    town: Town, buildings: Sequence[Building], output: Path | None, picture: Path | None
) -> None:
    with _quiet(), _registered():
        scene = bpy.context.scene
        assert scene
        name = (output or picture or Path("Town")).stem
        try:
            if output and output.suffix.lower() == ".blend":
                run_job(place_town_job(town, buildings, name, scene))
                bpy.ops.wm.save_as_mainfile(filepath=str(output), compress=True, copy=True)
            else:
                home = bpy.data.collections.new(name)
                scene.collection.children.link(home)
                for group in by_square(buildings, roof_colours=False):
                    add_buildings(town, group, closed(group), home, 1.0)
                if output:
                    _write_glb(output)
            if picture:
                render_preview(scene, picture)
        except RuntimeError as error:  # how Blender reports a file that it cannot write
            raise OSError(0, str(error).strip().splitlines()[-1]) from error


def _write_glb(path: Path) -> None:
    if bpy.app.version < (4, 5):
        atexit.register(_release_exporter)
    bpy.ops.export_scene.gltf(filepath=str(path), export_extras=True)


def _release_exporter() -> None:
    """The glTF exporter of bpy 4.2 keeps bpy alive too long, which crashes Python at exit."""
    for name, module in list(sys.modules.items()):
        if name.startswith("io_scene_gltf2.blender.exp."):
            vars(module).clear()


@contextmanager
def _registered() -> Iterator[None]:
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    register()
    try:
        yield
    finally:
        unregister()  # or the module hangs at exit


@contextmanager
def _quiet() -> Iterator[None]:
    """Blender's progress goes to standard output from C, and would bury the summary."""
    sys.stdout.flush()
    kept = os.dup(1)
    try:
        with open(os.devnull, "w") as void:
            os.dup2(void.fileno(), 1)
        yield
    finally:
        sys.stdout.flush()
        os.dup2(kept, 1)
        os.close(kept)
