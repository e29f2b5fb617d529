"""Long work pauses, and can be dropped at any pause with nothing changed."""

import math
import tempfile

import bpy
import pytest
import roofcheck
from blender import meshes as m
from pytest import approx

from roofwright.geom import EngineError, FootprintError, Roof
from roofwright.geom.jobs import run_job
from roofwright.scene.actions.generate import generate_job
from roofwright.scene.compute.remote import build_remotely
from roofwright.scene.live.update import update_all_job
from roofwright.scene.properties.settings import Settings


@pytest.mark.parametrize("attach", [False, True])
def test_nothing_changes_before_the_last_pause(attach):
    plans = [m.add_tiles([(x, y) for x in range(10) for y in range(10)]) for _ in range(2)]
    progress = []
    for share in generate_job(plans, Settings(individual=True, attached=attach), bpy.context.scene):
        progress.append(share)
        assert [len(mesh.polygons) for mesh in bpy.data.meshes] == [100, 100]
    assert progress[0] == 0 < min(filter(None, progress)) < 0.5 < progress[-1] < 1
    assert progress == sorted(progress)
    assert sum(len(mesh.polygons) for mesh in bpy.data.meshes) == 800 + 200 * (not attach)


def test_a_stopped_update_leaves_the_roof_where_it_was():
    plan = m.add_tiles([(x, y) for x in range(10) for y in range(10)])
    roof = m.generate(individual=True)
    roof.roofwright.live = False
    plan.location.x, plan.scale.y = 100, 2
    bpy.context.view_layer.update()
    job = update_all_job([roof], bpy.context.scene, overwrite=False)
    assert next(share for share in job if share) < 1
    job.close()
    assert m.bounds(roof) == approx([0, 0, 0, 40, 40, 2])
    bpy.ops.object.roof_update()
    assert m.bounds(roof) == approx([100, 0, 0, 140, 80, 2])


def test_another_process_builds_the_roofs_and_returns_the_errors():
    roofs = run_job(build_remotely({"footprints": [[m.RECTANGLE], [m.BOW_TIE]], "pitch": 30}))
    assert isinstance(roofs[0], Roof)
    assert roofcheck.volume(roofs[0].vertices, roofs[0].faces) == approx(m.HIP / math.sqrt(3))
    assert isinstance(roofs.errors[1], FootprintError)
    assert roofs.errors[1].position == approx((2, 2))


def test_a_process_that_dies_is_reported():
    roofs = run_job(build_remotely({"footprints": [[m.RECTANGLE]], "workers": 0}))
    assert isinstance(roofs.errors[0], EngineError)
    assert "workers is 0" in str(roofs.errors[0])


def test_dropping_the_job_ends_the_process_and_its_files(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    job = build_remotely({"footprints": [[m.L_SHAPE]] * 10_000, "style": "DOME", "thickness": 0.1})
    next(job)
    process = job.gi_yieldfrom.gi_frame.f_locals["process"]
    assert (process.poll(), len(list(tmp_path.iterdir()))) == (None, 1)
    job.close()
    assert process.returncode
    assert not list(tmp_path.iterdir())
