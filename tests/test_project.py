"""The package and its layers."""

import ast
import os
import shutil
import subprocess
import sys
from collections import Counter
from graphlib import TopologicalSorter
from itertools import count
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LAYERS = ["geom", "town", "scene", "operators", "panels", "cli"]
SOURCE = sorted(path for layer in LAYERS for path in (ROOT / layer).rglob("*.py"))


def imports(path):
    """Each name that a file imports, even in a function or for types alone, in absolute parts."""
    package = ("roofwright", *path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (tuple(alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else ()
            module = (*base, *(node.module.split(".") if node.module else ()))
            yield from ((*module, alias.name) for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    used = {name for path in (ROOT / layer).rglob("*.py") for name in imports(path)}
    above = LAYERS[LAYERS.index(layer) + 1 :]
    assert [name for name in used if name[0] == "roofwright" and name[1] in above] == []
    if layer in ("geom", "town"):
        assert {name[0] for name in used} - sys.stdlib_module_names == {"numpy", "roofwright"}


def module_of(path):
    return ("roofwright", *path.relative_to(ROOT).with_suffix("").parts)


def test_no_files_and_no_folders_import_each_other_in_a_cycle():
    """Every import is a step between two neighbours in some folder, be they files or folders."""
    modules, steps = set(map(module_of, SOURCE)), TopologicalSorter()
    for path in SOURCE:
        for name in imports(path):
            found = (name, name[:-1], (*name, "__init__"), (*name[:-1], "__init__"))
            if target := next((module for module in found if module in modules), None):
                own = module_of(path)
                depth = next(n for n in count(1) if own[:n] != target[:n])
                steps.add(own[:depth], target[:depth])
    assert len(list(steps.static_order())) > len(SOURCE) / 2  # it raises CycleError


def test_no_two_classes_share_a_name_or_differ_by_a_plural():
    trees = (ast.parse(path.read_text("utf-8")) for path in SOURCE)
    names = [n.name for tree in trees for n in ast.walk(tree) if isinstance(n, ast.ClassDef)]
    stems = Counter(name.lstrip("_").removesuffix("s") for name in names)
    # Users' pickles name Roofs, Slabs and Planes.
    assert {stem for stem, uses in stems.items() if uses > 1} == {"Roof", "Slab", "Plane"}


def test_pip_installs_the_whole_engine_and_the_command(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "dist", "docs"))
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", site, source]
    subprocess.run(pip, check=True)
    for layer in LAYERS:
        for path in (ROOT / layer).rglob("*.py"):
            assert (site / "roofwright" / path.relative_to(ROOT)).is_file()
    script = (
        "import sys; from roofwright.geom import build_roof;"
        "print(len(build_roof([[(0, 0), (2, 0), (0, 2)]]).faces), 'bpy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=site).split() == [
        b"3",
        b"False",
    ]
    command = [shutil.which("roofwright", path=site / "bin"), source / "examples/town.geojson"]
    environment = os.environ | {"PYTHONPATH": str(site)}
    subprocess.run([*command, "-o", "town.obj"], cwd=tmp_path, env=environment, check=True)
    assert (tmp_path / "town.obj").read_text("utf-8").count("\no ") == 14
