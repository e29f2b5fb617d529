"""From the name that a file or the user gives to a coordinate system."""

import re

from ...errors import MapError
from ..request import MapRequest
from ..systems import BUILT_IN, FOOT, LONLAT, MERCATOR, NamedSystem, code_of

GIVEN = {
    "lonlat": LONLAT,
    "metres": NamedSystem("", 1.0, None, None),
    "feet": NamedSystem("", FOOT, None, None),
    "mercator": MERCATOR,
}
SYSTEMS = ("auto", *GIVEN)


def system_named(name: str, request: MapRequest) -> NamedSystem:
    """Raises a MapError that says why, if it cannot be used."""
    code, cause = code_of(name), f"{shown(name)} is no known coordinate system for maps"
    try:
        if system := GIVEN.get(code) or BUILT_IN.get(code) or request.libraries.system(code):
            return system
    except ImportError:
        cause = f"the coordinate system {shown(name)} needs pyproj; {request.libraries.remedy}"
    if both := re.fullmatch(r"(\w+:\d+)\+[\w:]+", code):  # it can do without its system of heights
        return system_named(both[1], request)
    raise MapError(cause)


def shown(name: str) -> str:
    """A system's code, or the name that its definition begins with."""
    code = code_of(name)
    return " ".join((code.split('"')[1] if '["' in code[:20] else code).split())[:60]
