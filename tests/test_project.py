"""The package and its layers."""

import ast
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LAYERS = ["geom", "town", "scene", "operators", "panels", "cli"]


def imports(path):
    """Each import of a file, as the parts of an absolute name."""
    package = ("roofwright", *path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (tuple(alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else ()
            yield (*base, *(node.module or node.names[0].name).split("."))


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    used = {name for path in (ROOT / layer).rglob("*.py") for name in imports(path)}
    above = LAYERS[LAYERS.index(layer) + 1 :]
    assert [name for name in used if name[0] == "roofwright" and name[1] in above] == []
    if layer in ("geom", "town"):
        assert {name[0] for name in used} - sys.stdlib_module_names == {"numpy", "roofwright"}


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
    command = [sys.executable, site / "bin/roofwright", source / "examples/town.geojson"]
    subprocess.run([*command, "-o", "town.obj"], cwd=tmp_path, env={"PYTHONPATH": site}, check=True)
    assert (tmp_path / "town.obj").read_text("utf-8").count("\no ") == 14
