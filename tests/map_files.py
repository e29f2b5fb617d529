"""Map files read as far as their lots, with the command's options."""

import json
from pathlib import Path

import numpy as np

from roofwright.cli.arguments import read_arguments
from roofwright.geom.jobs import run_job
from roofwright.town.read.lots import read_town

OSM_SAMPLE = Path(__file__).parents[1] / "examples" / "town.osm"
DEGREE = np.array([78_847, 111_132])  # metres east and north at latitude 45° on WGS 84


def box(west, south, east, north, *z):
    corners = (west, south), (east, south), (east, north), (west, north), (west, south)
    return [[x, y, *z] for x, y in corners]


def named(crs):
    return {"type": "name", "properties": {"name": crs}}


def saved(folder, data):
    text = data if isinstance(data, str | bytes) else json.dumps(data)
    (folder / "map").write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder / "map"


def town_in(path, *options, output="out.obj"):
    arguments = read_arguments([*options, str(path), "-o", output])
    return run_job(read_town(arguments.input, arguments.defaults, arguments.request))


def areas(lot):
    """Of its outline and its holes, to the square metre."""
    xys = ((ring - ring[0]).T for ring in lot.rings)
    return [round(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2) for x, y in xys]


def all_areas(town):
    return sorted(map(areas, town.lots))


def notes(town):
    return ". ".join(town.log.notes)
