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


def anchors(page):
    """What GitHub calls the page's headings. A comment in a code block is no heading."""
    prose = re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.S)
    headings = re.findall(r"^#+ (.*)", prose, re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(page, link):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_in_the_manual_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)]+)", page.read_text("utf-8"))
    assert [link for link in links if not leads_somewhere(page, link)] == []


def test_a_link_to_a_missing_page_or_heading_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("## Hips, gables and `roof_pitch`\n```sh\n# comment\n```\n", "utf-8")
    good = ["page.md", "#hips-gables-and-roof_pitch", "page.md#hips-gables-and-roof_pitch"]
    bad = ["other.md", "other.md#hips", "#hips", "page.md#comment"]
    assert [link for link in good + bad if leads_somewhere(page, link)] == good


@pytest.mark.parametrize("page", ["contributing", "how-it-works"])
def test_the_source_paths_in_the_manual_exist(page):
    text = (ROOT / "docs" / f"{page}.md").read_text("utf-8")
    paths = re.findall(r"`([\w.]+/[\w./]*)`", text)
    paths += re.findall(r"(?<!/)\b(?:geom|scene|operators)/[\w./]*", text)  # outside backticks too
    assert len(paths) > 10
    assert [p for p in paths if not ((ROOT / p).exists() or (ROOT / "geom" / p).exists())] == []
