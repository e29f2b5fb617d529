"""Small map files, and a reader for the OBJ files made of them."""

import json
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from roofwright.cli.main import main

SAMPLE = Path(__file__).parents[1] / "examples" / "town.geojson"
HOUSE = [[0, 0], [12, 0], [12, 8], [0, 8], [0, 0]]
BOW_TIE = [[20, 0], [24, 4], [24, 0], [20, 4], [20, 0]]


def polygon(*rings):
    return {"type": "Polygon", "coordinates": list(rings)}


def feature(geometry=None, **properties):
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def collection(*features, **members):
    return {"type": "FeatureCollection", **members, "features": list(features)}


def read_obj(path):
    """Each object by name, with z up again and faces that index its own vertices."""
    objects, first = {}, 1
    current = SimpleNamespace(vertices=[])
    for line in path.read_text("utf-8").split("\n")[:-1]:
        key, *rest = line.split(" ")
        if key == "o":
            first += len(current.vertices)
            [name] = rest
            current = objects[name] = SimpleNamespace(vertices=[], faces=[], materials=set())
        elif key == "v":
            x, up, south = map(float, rest)
            current.vertices.append((x, -south, up))
        elif key == "f":
            current.faces.append([int(corner.split("/")[0]) - first for corner in rest])
        elif key == "usemtl":
            current.materials.update(rest)
        else:
            assert key in ("#", "mtllib", "vt")
    for mesh in objects.values():
        mesh.vertices = np.array(mesh.vertices)
    return objects


def convert(folder, data, *options, expect=0):
    """Run the command on JSON, text or bytes: the objects, if any, and the report, if any."""
    source, target, report = folder / "in.geojson", folder / "out.obj", folder / "report.json"
    text = data if isinstance(data, str | bytes) else json.dumps(data)
    source.write_bytes(text if isinstance(text, bytes) else text.encode())
    assert main([str(source), "-o", str(target), "--report", str(report), *options]) == expect
    return (
        read_obj(target) if target.exists() else None,
        json.loads(report.read_text()) if report.exists() else None,
    )
