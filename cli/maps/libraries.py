"""Hands the reader what the extra's libraries can do. Each is imported when a file needs it."""

from pathlib import Path

from ...town.read.formats.feature import Features, MapScan
from ...town.read.request import MapLibraries
from ...town.read.systems import NamedSystem


class InstalledLibraries(MapLibraries):
    remedy = "install the maps extra with pip install '.[maps]' in Roofwright's checkout"

    def features(self, kind: str, path: Path, scan: MapScan) -> Features:
        if kind == "OpenStreetMap PBF":
            from .pbf import pbf_features

            return pbf_features(path, scan)
        if kind == "GeoParquet":
            from .parquet import parquet_features

            return parquet_features(path, scan)
        from .layers import layer_features

        return layer_features(kind, path, scan)

    def system(self, name: str) -> NamedSystem | None:
        from .proj import looked_up

        return looked_up(name)
