"""The manual's links, and its scripts that need no Blender."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SCRIPTS = [
    pytest.param(script, id=f"{page.stem}-{number}")
    for page in PAGES
    for number, script in enumerate(
        re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.S)
    )
    if "bpy" not in script  # tests/blender runs the others
]


@pytest.mark.parametrize("script", SCRIPTS)
def test_the_scripts_in_the_manual_run(script, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(script, {"__name__": "__main__"})
    assert "assert" in script or capsys.readouterr().out or list(tmp_path.iterdir())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_in_the_manual_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
