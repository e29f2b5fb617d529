"""The importer lets the window have its turn from the first byte to the last building."""

import gc
import json

import bpy
import pytest
from maps import HOUSE, collection, feature, polygon

from roofwright.geom.jobs import run_job
from roofwright.operators.long_job import LongJob
from roofwright.scene.actions.town_import import import_job
from roofwright.town.errors import MapError
from roofwright.town.read.lots import read_town
from roofwright.town.read.request import MapRequest
from roofwright.town.read.tags import Defaults

HOUSES = [polygon([[x + 20 * i, y] for x, y in HOUSE]) for i in range(200)]


def reading(tmp_path, text):
    (tmp_path / "map.geojson").write_text(text)
    return read_town(tmp_path / "map.geojson", Defaults(), MapRequest())


def test_cancelling_before_there_is_a_job_is_harmless():
    LongJob().cancel(bpy.context)


@pytest.mark.parametrize(
    "data",
    [collection(*map(feature, HOUSES)), {"type": "GeometryCollection", "geometries": HOUSES}],
    ids=["many features", "one feature"],
)
def test_reading_pauses_for_each_polygon_as_it_is_found_and_placed(tmp_path, data):
    progress = []
    for share in reading(tmp_path, json.dumps(data)):
        progress.append(share)
        assert gc.isenabled()
    assert len(progress) > 2 * len(HOUSES)
    assert progress == sorted(progress)
    assert progress[0] == 0 < 0.99 < progress[-1] < 1


def test_reading_can_be_stopped_before_the_end_of_the_file_is_parsed(tmp_path):
    job = reading(tmp_path, json.dumps(collection(*map(feature, HOUSES)))[:-9])
    assert next(share for share in job if share) < 0.01
    with pytest.raises(MapError, match="ends too early"):
        run_job(job)


def test_the_first_batch_is_small_as_its_roofs_may_be_slow(tmp_path):
    town = run_job(reading(tmp_path, json.dumps(HOUSES)))
    assert 0 < next(import_job(town, tmp_path, bpy.context.scene)) < 0.25
