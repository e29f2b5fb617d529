"""Choose a file's projection, from the system that it names and the size of its footprints."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...errors import MapError
from ..request import MapRequest
from ..systems import FOOT, LONLAT, MERCATOR, NamedSystem, code_of, is_on_earth
from .names import GIVEN, shown, system_named
from .projection import Projection

SMALL = 0.02  # a typical footprint narrower than this is in degrees: 2 km, or else 2 cm
LARGE = 0.5  # and one wider than this in metres: 50 cm, or else 50 km
NEARBY = 1000.0  # metres; data this near its own origin keeps it
DRAWN = 10_000.0  # data this near 0, and outside the area of its system, was drawn and not mapped
# A grid is kept if it stretches lengths by less than this, and its north is within 25° of true.
STRETCH, TURN = 0.005, 0.9
SAMPLE = 1000  # outlines


def choose_projection(
    outlines: Sequence[np.ndarray], crs: str, request: MapRequest, notes: list[str]
) -> Projection:
    """`crs` is the system that the file names, if any. What is assumed goes to `notes`."""
    places, option = np.array([outline[0] for outline in outlines]), request.option("coordinates")
    if request.coordinates == "auto":
        system = _recognised(outlines, places, crs, request, notes)
    else:
        system = system_named(request.coordinates, request)
        if not system.name and crs:
            system = replace(system, name=_name_if_alike(crs, system, request))
    is_swapped = is_north_first(system, places)
    if is_swapped:
        places = places[:, ::-1]
        notes.append("The coordinates were read north first, as only then are they in their area")
    if system.unit and not system.is_meant_for(_sample(places)):
        notes.append(
            f"The buildings lie outside the area of {shown(system.name)}; "
            f"if that is not their system, name it with {option}"
        )
        if np.abs(np.median(places, axis=0)).max() < DRAWN:
            system = replace(system, to_lonlat=None)
    projection = _projection(system, places, option)
    return replace(projection, is_swapped=is_swapped)


def is_north_first(system: NamedSystem, places: np.ndarray) -> bool:
    """Files put east first whatever their system says, but for some that come from a WFS."""
    if not system.is_north_first:
        return False
    sample = _sample(places)
    return not system.is_meant_for(sample) and system.is_meant_for(sample[:, ::-1])


def _sample(places: np.ndarray) -> np.ndarray:
    return places[:: len(places) // SAMPLE + 1]


def _projection(system: NamedSystem, places: np.ndarray, option: str) -> Projection:
    unit, middle = system.unit or 1.0, np.rint(np.median(places, axis=0))
    x, y = middle.tolist() if np.abs(middle).max() > NEARBY else (0.0, 0.0)
    is_feet = abs(unit / FOOT - 1) < 1e-4
    grid = Projection(
        "feet" if is_feet else "metres", (x, y), system.name, unit, system.vertical_unit or unit
    )
    if not system.to_lonlat:
        return grid
    lonlat = system.to_lonlat(places)
    lonlat = lonlat[is_on_earth(lonlat)]
    if not len(lonlat):
        what = "longitude and latitude" if system.unit is None else f"in {shown(system.name)}"
        raise MapError(f"the coordinates are not {what}; check {option}")
    # Measured from one building, longitudes do not jump where the data crosses 180°.
    first = lonlat[0, 0]
    lon = first + np.median((lonlat[:, 0] - first + 180) % 360 - 180)
    origin = round(float(lon + 180) % 360 - 180, 5), round(float(np.median(lonlat[:, 1])), 5)
    kind = "lonlat" if not system.unit else "mercator" if system.name == MERCATOR.name else ""
    true = replace(grid, system=kind or "projected", origin=origin, to_lonlat=system.to_lonlat)
    is_kept = not kind and (unit == 1 or is_feet) and _is_true_to_scale(true, middle)
    return grid if is_kept else true


def _is_true_to_scale(true: Projection, middle: np.ndarray) -> bool:
    """Whether the file's grid gives lengths and north nearly as `true` does."""
    points = true.to_metres(middle + np.array([[0, 0], [10, 0], [0, 10]]) / true.unit)
    axes = (points[1:] - points[0]) / 10
    if not np.isfinite(axes).all():
        return False
    stretches = np.linalg.svd(axes, compute_uv=False)
    return bool(np.abs(stretches - 1).max() < STRETCH and axes.diagonal().min() > TURN)


def _name_if_alike(crs: str, given: NamedSystem, request: MapRequest) -> str:
    """The file's name for its system, unless the unit that the user gives belies it."""
    try:
        named = system_named(crs, request)
    except MapError:
        return code_of(crs)
    return named.name if abs((named.unit or 0) / (given.unit or 1) - 1) < 1e-4 else ""


def _recognised(
    outlines: Sequence[np.ndarray],
    places: np.ndarray,
    crs: str,
    request: MapRequest,
    notes: list[str],
) -> NamedSystem:
    sample, option = outlines[:: len(outlines) // SAMPLE + 1], request.option("coordinates")
    width = float(np.median([np.ptp(outline, axis=0).max() for outline in sample]))
    may_be_degrees = is_on_earth(places).mean() >= 0.5
    found = None
    if width > LARGE or (not may_be_degrees and width >= SMALL):
        found = GIVEN["metres"]
    elif may_be_degrees and width < SMALL:
        found = LONLAT
    taken = "longitude and latitude" if found is LONLAT else "metres"
    try:
        named = system_named(crs, request) if crs else None
    except MapError as error:
        if found:
            risk = "" if found is LONLAT else "Sizes may be wrong: "
            notes.append(f"{risk}{shown(crs)} was taken as {taken} (see {option}), since {error}")
            return found if found is LONLAT else replace(found, name=code_of(crs))
        named = None
    if named and found and (named.unit is None) != (found.unit is None):
        notes.append(
            f"The file names {shown(crs)}, but by the size of its footprints the coordinates "
            f"were taken as {taken}; if they are not, say so with {option}"
        )
        return found
    if named:
        return named
    if found is None:
        x, y = places[0]
        hint = "" if may_be_degrees else " (is the latitude first?)"
        raise MapError(
            f"cannot tell whether coordinates such as ({x:.10g}, {y:.10g}) are degrees or metres"
            f"{hint}; say which with {option}"
        )
    if found.unit and np.abs(np.median(places, axis=0)).max() > NEARBY:
        notes.append(
            "The file names no coordinate system, so its numbers were taken as metres; "
            f"if they are not, say so with {option}"
        )
    return found
