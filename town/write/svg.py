"""A roof plan in SVG, north up, shaded as if lit from the north-west. One unit is a metre."""

from collections.abc import Iterable
from html import escape
from itertools import islice
from typing import TextIO

import numpy as np

from ...geom import FaceKind
from ...geom.survey import Survey
from ..buildings import Building
from ..read.lots import Town
from .appearance import face_colours, plain_text
from .chunks import chunks
from .stacking import bottom_up

SUN = np.array([-0.5, 0.6, 0.62])
PIXELS = 1600  # along the longer side


def write_svg(town: Town, batches: Iterable[list[Building]], svg: TextIO) -> int:
    """Returns the number of buildings."""
    points = np.concatenate([lot.rings[0] for lot in town.lots]) * (1, -1)
    margin = 2 + 3 * town.defaults.lengths["overhang"]
    (x, y), size = points.min(axis=0) - margin, np.ptp(points, axis=0) + 2 * margin
    width, height = np.ceil(size / size.max() * PIXELS)
    svg.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
        f'viewBox="{x:.3f} {y:.3f} {size[0]:.3f} {size[1]:.3f}" '
        'stroke="#3a2c26" stroke-width="0.08" stroke-linejoin="round">\n'
        f"<desc>Roof plan in metres; {escape(str(town.projection))}</desc>\n"
    )
    buildings = bottom_up([building for batch in batches for building in batch])
    for chunk in chunks([buildings]):
        shades = iter(_shades(chunk))
        for building in chunk:
            colours, vertices = face_colours(building.lot.spec), building.roof.vertices.tolist()
            lines = [f"<g><title>{escape(plain_text(building.lot.source.name))}</title>"]
            faces = zip(islice(shades, len(building.roof.faces)), building.roof.faces)
            # An eave may hang over a lower slope of the same roof.
            for (_, kind, light), face in sorted(faces):
                if kind in (FaceKind.SLOPE, FaceKind.FLAT):
                    fill = bytes(min(255, int(c * light)) for c in colours[kind][1]).hex()
                    ring = " ".join(f"{vertices[v][0]:.3f},{0 - vertices[v][1]:.3f}" for v in face)
                    lines.append(f'<polygon points="{ring}" fill="#{fill}"/>')
            svg.write("\n".join(lines) + "</g>\n")
    svg.write("</svg>\n")
    return len(buildings)


def _shades(chunk: list[Building]) -> Iterable[tuple[float, int, float]]:
    """Each face's top, its kind, and how brightly it is lit."""
    measured = Survey([building.roof for building in chunk])
    tops = np.maximum.reduceat(measured.vertices[measured.corner_vertices, 2], measured.face_starts)
    lights = 0.8 + 0.55 * measured.face_normals @ SUN
    return zip(tops.tolist(), measured.face_kinds.tolist(), lights.tolist())
