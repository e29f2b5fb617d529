"""The tolerances keep the inequalities that are written beside them."""

import re
from pathlib import Path

import pytest

from roofwright.geom import tolerances

INEQUALITIES = re.findall(r"^# Keep: (.*)", Path(tolerances.__file__).read_text("utf-8"), re.M)


@pytest.mark.parametrize("inequality", INEQUALITIES)
def test_the_inequality_holds(inequality):
    assert eval(inequality, vars(tolerances)) is True


def test_every_tolerance_is_in_an_inequality():
    named = set(re.findall(r"\w+", " ".join(INEQUALITIES)))
    assert {name for name in vars(tolerances) if name.isupper()} <= named
