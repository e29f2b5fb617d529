import bpy
import pytest

import roofwright


@pytest.fixture(scope="module", autouse=True)
def extension():
    roofwright.register()
    yield
    roofwright.unregister()  # anything still registered at exit crashes or hangs the bpy module


@pytest.fixture(autouse=True)
def empty_scene(extension):
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
