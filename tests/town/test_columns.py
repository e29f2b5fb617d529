"""Text made in bulk reads as Python's own formatting does."""

import numpy as np
import pytest

from roofwright.town.write.columns import decimals, integers, paragraphs


def lines(columns):
    [text] = paragraphs([*columns, b"\n"], np.array([0]))
    return text.splitlines()


def test_integers_keep_their_inner_zeros():
    numbers = [0, 7, 9_999, 10_000, 10_001, 100_000_000, 5_000_000_020]
    assert lines(integers(np.array(numbers))) == [str(number) for number in numbers]
    assert lines(integers(np.array([0]))) == ["0"]


@pytest.mark.parametrize("places", [1, 4, 6])
def test_decimals(places):
    rng = np.random.default_rng(0)
    numbers = [
        0.0,
        -0.5,
        9999.9999999,
        *(rng.uniform(1, 2, 40) * (-10.0) ** rng.integers(0, 7, 40)),
    ]
    assert lines(decimals(np.array(numbers), places)) == [f"{x:.{places}f}" for x in numbers]


def test_zero_has_no_sign_and_a_huge_number_keeps_its_size():
    zero, huge = lines(decimals(np.array([-1e-9, -1.25e30]), 6))
    assert zero == "0.000000"
    assert float(huge) == pytest.approx(-1.25e30, rel=1e-14)


def test_paragraphs_are_cut_before_the_given_rows():
    columns = [b"v ", np.array([b"a", b"", b"ccc"]), b"\n"]
    assert paragraphs(columns, np.array([0, 2])) == ["v a\nv \n", "v ccc\n"]
