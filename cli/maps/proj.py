"""Coordinate systems, from pyproj."""

from __future__ import annotations

import warnings
from dataclasses import replace
from functools import lru_cache, partial
from typing import TYPE_CHECKING

import numpy as np

from ...town.read.systems import BUILT_IN, NamedSystem

# A town pickles `_converted`, and a worker that unpickles it need not have pyproj.
if TYPE_CHECKING:
    from pyproj import CRS, Transformer


@lru_cache(maxsize=256)
def looked_up(name: str) -> NamedSystem | None:
    from pyproj import CRS
    from pyproj.exceptions import ProjError

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of old spellings
            return _described(CRS.from_user_input(name))
    except (ProjError, ValueError):
        return None


def _described(whole: CRS) -> NamedSystem | None:
    from pyproj import CRS

    flat = _unbound(_unbound(whole).sub_crs_list[0] if _unbound(whole).is_compound else whole)
    if not (flat.is_geographic or flat.is_projected or flat.is_engineering):
        return None
    code = _code(flat)
    upward = [axis.unit_conversion_factor for axis in whole.axis_info if axis.direction == "up"]
    vertical = upward[0] if upward else None
    if code in BUILT_IN:
        return replace(BUILT_IN[code], vertical_unit=vertical)
    name, axis, definition = _code(whole) or code or flat.to_wkt(), flat.axis_info[0], flat.to_wkt()
    unit = None if flat.is_geographic else axis.unit_conversion_factor
    if flat.is_engineering:
        return NamedSystem("", unit, None, None)
    _transformer(definition)  # it raises for a system of another planet
    area = flat.area_of_use or (CRS(code).area_of_use if code else None)
    return NamedSystem(
        name,
        unit,
        partial(_converted, definition, "FORWARD"),
        partial(_converted, definition, "INVERSE"),
        area.bounds if area else None,
        axis.direction == "north",
        vertical,
    )


def _unbound(crs: CRS) -> CRS:
    """Without the way to WGS 84 that an old .prj file adds, which hides the system's code."""
    return crs.source_crs if crs.is_bound and crs.source_crs else crs


def _code(crs: CRS) -> str:
    return ":".join(crs.to_authority("EPSG") or crs.to_authority() or ())


@lru_cache(maxsize=256)
def _transformer(definition: str) -> Transformer:
    from pyproj import Transformer

    return Transformer.from_crs(definition, "OGC:CRS84", always_xy=True)


def _converted(definition: str, direction: str, points: np.ndarray) -> np.ndarray:
    """Infinite where there is no such place."""
    x, y = points.T.tolist() if len(points) < 100 else points.T  # arrays of one are taken as floats
    return np.transpose(_transformer(definition).transform(x, y, direction=direction))
