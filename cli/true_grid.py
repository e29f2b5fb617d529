"""A coordinate system for CityJSON in which buildings have their true shape. It needs pyproj."""

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from ..geom.arrays.dtypes import Floats
from ..town.read.lots import Town
from ..town.write.grid import Grid, own_grid

STRETCH = 0.02  # the most by which a system may change lengths and still be kept


def true_grid(town: Town) -> Grid:
    """The file's own system if it is true to scale and has an EPSG code, or else a zone of UTM."""
    own = own_grid(town, "no zone of UTM holds all its buildings")
    try:
        source = CRS(own.epsg or town.projection.crs)
        to_degrees = Transformer.from_crs(source, "OGC:CRS84", always_xy=True)
    except ProjError:  # it has no name, or no known place on the earth
        return own
    if source.is_projected and (epsg := source.to_epsg()) and _is_true(town, source):
        unit = source.axis_info[-1].unit_conversion_factor  # that of heights, if it has its own
        return Grid(epsg, f"The CityJSON is in EPSG:{epsg}", height_unit=unit)
    sample = town.lots[:: len(town.lots) // 1000 + 1]
    places = np.array(to_degrees.transform(*np.array([lot.mapped[0][0] for lot in sample]).T)).T
    if not np.isfinite(places).all():
        return own
    epsg = _zone(*places[places[:, 0].argsort()[len(places) // 2]])
    to_zone = Transformer.from_crs(source, epsg, always_xy=True)

    def convert(points: Floats) -> Floats:
        return np.column_stack(to_zone.transform(*points.T))

    zone = Grid(epsg, f"The CityJSON is in EPSG:{epsg}, {CRS(epsg).name}", convert)
    # A zone cannot hold buildings that are spread over a continent.
    return zone if _is_true(town, CRS(epsg), zone) else own


def _is_true(town: Town, system: CRS, grid: Grid | None = None) -> bool:
    """Whether a metre stays about a metre in all directions, and nothing is mirrored."""
    corners = np.array([lot.rings[0][0] for lot in town.lots])
    lots = [town.lots[index] for index in (*corners.argmin(axis=0), *corners.argmax(axis=0))]
    probes = np.concatenate([np.r_[lot.rings[0][0], 0] + np.eye(3) for lot in lots])
    with np.errstate(invalid="ignore"):
        placed = (grid or Grid(None, "")).placed(lots, probes, np.arange(len(lots)).repeat(3))
    east, north, start = (placed[:, 0] + 1j * placed[:, 1]).reshape(-1, 3).T
    east, north = (np.array([east, north]) - start) * system.axis_info[0].unit_conversion_factor
    is_true = (abs(abs(east) - 1) <= STRETCH) & (abs(north - 1j * east) <= STRETCH)
    return bool(is_true.all())


def _zone(longitude: float, latitude: float) -> int:
    """The EPSG code of a zone of UTM on WGS 84, or of the polar system that takes its place."""
    if not -80 <= latitude <= 84:
        return 5041 if latitude > 0 else 5042
    return (32601 if latitude >= 0 else 32701) + int((longitude + 180) % 360 // 6)
