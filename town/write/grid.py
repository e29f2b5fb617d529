"""The coordinate system that a CityJSON file is in, and the way there from the town's metres."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...geom.arrays.dtypes import Floats, Indices
from ...geom.arrays.ragged import firsts, owners
from ..read.lots import Lot, Town

STEP = 0.001  # of a metre or a foot, as is usual in CityJSON
DEGREE_STEP = 1e-8  # about a millimetre
NO_EXTRA = "with the maps extra it would be in UTM, which suits viewers"


@dataclass(frozen=True)
class CityGrid:
    epsg: int | None
    note: str  # for the summary
    convert: Callable[[Floats], Floats] = np.asarray  # from the file's x and y
    height_unit: float = 1.0  # in metres
    is_degrees: bool = False

    @property
    def steps(self) -> tuple[float, float, float]:
        """What x, y and z are rounded to."""
        return (DEGREE_STEP, DEGREE_STEP, STEP) if self.is_degrees else (STEP, STEP, STEP)

    def placed(self, lots: Sequence[Lot], vertices: Floats, lot_of: Indices) -> Floats:
        """Each lot's vertices, by the affine map that best takes its outline to where it is mapped.

        That keeps faces planar, and needs no inverse of the projection that the town was built in.
        """
        sizes = np.array([len(lot.rings[0]) for lot in lots])
        starts, owner = firsts(sizes), owners(sizes)
        local = np.concatenate([lot.rings[0] for lot in lots])
        mapped = self.convert(np.concatenate([lot.mapped[0] for lot in lots]))
        anchors = mapped[starts]
        mapped = mapped - anchors[owner]
        if self.is_degrees:  # a building may stand across 180°
            mapped -= 360 * np.rint(mapped / 360)
        middles, means = (np.add.reduceat(c, starts) / sizes[:, None] for c in (local, mapped))
        local, mapped = local - middles[owner], mapped - means[owner]
        spread, joint = (
            np.add.reduceat(local[:, :, None] * c[:, None], starts) for c in (local, mapped)
        )
        maps = np.linalg.pinv(spread) @ joint
        plan = np.einsum("ni,nij->nj", vertices[:, :2] - middles[lot_of], maps[lot_of])
        return np.column_stack(
            [plan + (anchors + means)[lot_of], vertices[:, 2] / self.height_unit]
        )


def own_grid(town: Town, advice: str = NO_EXTRA) -> CityGrid:
    """The file's own coordinates, which need no library. `advice` is for those that distort."""
    projection = town.projection
    authority, _, code = projection.crs.partition(":")
    epsg = int(code) if authority == "EPSG" and code.isdecimal() else None
    if projection.system == "lonlat":  # cjio cannot read the code of OGC:CRS84
        epsg = epsg or 4326
        note = f"The CityJSON is in degrees, latitude first (EPSG:{epsg}); {advice}"
        return CityGrid(epsg, note, np.fliplr, is_degrees=True)
    if not epsg:
        note = "The CityJSON has the file's coordinates; name their EPSG code with --coordinates"
    elif projection.to_lonlat:
        note = f"The CityJSON is in EPSG:{epsg}, which stretches lengths; {advice}"
    else:
        note = f"The CityJSON is in EPSG:{epsg}"
    return CityGrid(epsg, note, height_unit=projection.vertical_unit)
