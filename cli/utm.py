"""A zone of UTM for CityJSON, whose readers take x, y and z for lengths. It needs pyproj."""

import numpy as np
from pyproj import CRS, Transformer

from ..geom.arrays.dtypes import Floats
from ..town.read.lots import Town
from ..town.read.systems import Conversion
from ..town.write.grid import CityGrid, own_grid
from .maps.proj import looked_up

POLAR = NORTH_POLE, SOUTH_POLE = 5041, 5042
MERIDIAN, REACH = 500_000, 1_300_000  # eastings: that far from it, a zone stretches lengths by 2%


def true_grid(town: Town) -> CityGrid:
    """The file's own system if that is true to scale and has an EPSG code, or else a zone."""
    projection, own = town.projection, own_grid(town, "no zone of UTM holds all its buildings")
    to_lonlat, origin = projection.to_lonlat, projection.origin
    if to_lonlat is None:  # the town was built in the file's grid
        named = looked_up(projection.crs) if projection.crs and not own.epsg else None
        if named is None or named.to_lonlat is None:
            return own
        to_lonlat = named.to_lonlat
        [origin] = to_lonlat(np.array([origin]))
    places = np.array([lot.mapped[0][0] for lot in town.lots])
    # The origin's zone comes first, so that the tiles of one map share it where they can.
    for middle in (origin, to_lonlat(places[:1])[0]):
        if np.isfinite(middle).all():
            zone = _zone(middle[0], middle[1], to_lonlat)
            eastings = zone.convert(places)[:, 0]
            if (abs(eastings - MERIDIAN) < (np.inf if zone.epsg in POLAR else REACH)).all():
                return zone
    return own


def _zone(longitude: float, latitude: float, to_lonlat: Conversion) -> CityGrid:
    """On WGS 84. Near a pole, a stereographic system takes its place."""
    if -80 <= latitude <= 84:
        epsg = (32601 if latitude >= 0 else 32701) + int((longitude + 180) % 360 // 6)
    else:
        epsg = NORTH_POLE if latitude > 0 else SOUTH_POLE
    transformer = Transformer.from_crs("OGC:CRS84", epsg, always_xy=True)

    def convert(points: Floats) -> Floats:
        return np.transpose(transformer.transform(*to_lonlat(points).T.tolist()))

    return CityGrid(epsg, f"The CityJSON is in EPSG:{epsg}, {CRS(epsg).name}", convert)
