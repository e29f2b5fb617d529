"""Kinds of faces and edges, texture coordinates and quantities."""

import math
from collections import Counter

import numpy as np
import pytest
from roofs import L_PLAN, RECTANGLE, T_PLAN, turned

from roofwright.geom import EdgeKind, FaceKind, Quantities, build_roof
from roofwright.geom.survey import Survey

ROOT2, ROOT3 = math.sqrt(2), math.sqrt(3)


def names(kind, values):
    return Counter(kind(value).name for value in values)


def test_quantities_of_a_hipped_l():
    expected = Quantities(
        48 * ROOT2, 2, ridges=8, hips=10 * ROOT3, valleys=2 * ROOT3, eaves=32, rakes=0
    )
    assert build_roof([L_PLAN]).quantities == pytest.approx(expected)


def test_quantities_of_a_thick_roof_count_its_top_alone():
    roof = build_roof([RECTANGLE], style="GABLE", overhang=0.5, thickness=0.2)
    expected = Quantities(45 * ROOT2, 2 + 0.2 * ROOT2, 9, 0, 0, eaves=18, rakes=10 * ROOT2)
    assert roof.quantities == pytest.approx(expected)
    assert names(FaceKind, roof.face_kinds) == {"SLOPE": 2, "GABLE": 4, "FASCIA": 6, "SOFFIT": 4}


def test_kinds_on_a_mansard_with_a_flat_top():
    roof = build_roof([RECTANGLE], style="MANSARD", pitch=30, break_height=1, max_height=1.5)
    assert names(EdgeKind, roof.edge_kinds) == {"EAVE": 4, "HIP": 8, "BREAK": 8}
    assert sorted(roof.face_pitches) == pytest.approx([0] + [30] * 4 + [70] * 4)
    assert names(FaceKind, roof.face_kinds) == {"SLOPE": 8, "FLAT": 1}


def test_kinds_on_a_shed():
    kinds = names(EdgeKind, build_roof([RECTANGLE], style="SHED").edge_kinds)
    assert (kinds["EAVE"], kinds["RAKE"], kinds["RIDGE"]) == (1, 2, 1)


def test_a_ridge_between_walls_that_converge_is_still_a_ridge():
    roof = build_roof([[(0, 0), (12, 0.5), (12, 4), (0, 5)]])
    assert names(EdgeKind, roof.edge_kinds) == {"EAVE": 4, "HIP": 4, "RIDGE": 1}


@pytest.mark.parametrize("style", ["GABLE", "MANSARD", "FLAT"])
def test_uvs_are_true_to_length_and_not_mirrored(style):
    roof = build_roof(turned([T_PLAN], 0.4, (4e5, 5e6)), style=style, overhang=0.3, thickness=0.1)
    for face, uvs in zip(roof.faces, np.split(roof.uvs, np.cumsum([len(f) for f in roof.faces]))):
        corners = roof.vertices[list(face)]
        lengths = [np.linalg.norm(points - points[0], axis=1) for points in (corners, uvs)]
        assert lengths[1] == pytest.approx(lengths[0], abs=1e-5)
        assert (uvs[:, 0] * np.roll(uvs[:, 1], -1) - uvs[:, 1] * np.roll(uvs[:, 0], -1)).sum() > 0


def test_courses_run_level_and_line_up_round_the_hips():
    roof = build_roof([L_PLAN], pitch=30, overhang=0.5)
    assert roof.uvs[:, 1] == pytest.approx(2 * roof.vertices[np.concatenate(roof.faces), 2])


def test_many_roofs_at_once_are_measured_as_each_alone():
    roofs = [build_roof([L_PLAN]), build_roof([T_PLAN], style="GABLE", thickness=0.1)]
    together = Survey(roofs)
    for name in ("uvs", "face_kinds", "face_pitches", "edge_kinds"):
        alone = np.concatenate([getattr(roof, name) for roof in roofs])
        assert getattr(together, name) == pytest.approx(alone)
    alone = [(*q, q.abutments, q.glazing, q.masonry) for q in (roof.quantities for roof in roofs)]
    assert together.quantities == pytest.approx(np.array(alone))
