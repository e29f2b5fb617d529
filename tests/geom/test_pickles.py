"""What users pickled with a release still loads and works."""

import math
import pickle
from pathlib import Path

import numpy as np
import pytest
import shapely
from roofs import L_PLAN, peaks

from roofwright import geom


@pytest.fixture
def released():
    return pickle.loads((Path(__file__).parent / "files/release_1.pickle").read_bytes())


def test_every_public_class_is_in_the_pickle_and_loads_as_itself(released):
    public = {getattr(geom, name) for name in geom.__all__ if name[0].isupper()}
    # That release had none of these.
    public -= {geom.Part, geom.Dormer, geom.Chimney, geom.Skylight, geom.Details, geom.DetailMesh}
    assert set(map(type, [*released.values(), released["roofs"].errors[1]])) == public


def test_roofs_are_measured(released):
    assert released["roof"].quantities.sloped_area == pytest.approx(48 * math.sqrt(2))
    assert released["roof"].face_kinds[0] == released["face_kind"]
    assert released["roofs"][0].quantities == pytest.approx(released["quantities"])
    assert peaks(released["roofs"][0]) == [(2, 2, 2), (2, 6, 2), (6, 2, 2)]


@pytest.mark.parametrize(("distance", "area"), [(1, 20), (-1, 84)])
def test_a_skeleton_gives_offsets(released, distance, area):
    [ring] = released["skeleton"].offset(distance)
    assert shapely.Polygon(ring).area == pytest.approx(area)


def test_slabs_give_heights(released):
    assert released["slabs"].height(6, 1) == 1


def test_slabs_give_faces_after_a_round_trip():
    face = pickle.loads(pickle.dumps(geom.Slabs([L_PLAN]))).face(1)
    assert np.array(sorted(face.tolist())) == pytest.approx(
        np.array([(6, 2, 2), (8, 0, 0), (8, 4, 0)])
    )
