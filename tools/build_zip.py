"""Build the zip that Blender installs: python tools/build_zip.py [folder]

It needs only Python. The tests hold the zip to Blender's own validator and builder.
"""

import argparse
import re
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FILES = ("blender_manifest.toml", "__init__.py", "LICENSE", "README.md")
FOLDERS = ("geom", "operators", "panels", "scene", "town")


def main() -> None:
    parser = argparse.ArgumentParser(description="Build the extension's zip.")
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "dist")
    folder = parser.parse_args().folder
    manifest = (ROOT / "blender_manifest.toml").read_text("utf-8")
    [version] = re.findall(r'^version = "(.*)"', manifest, re.MULTILINE)
    paths = [ROOT / name for name in FILES]
    paths += sorted(path for name in FOLDERS for path in (ROOT / name).rglob("*.py"))
    folder.mkdir(parents=True, exist_ok=True)
    target = folder / f"roofwright-{version}.zip"
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in paths:
            archive.write(path, path.relative_to(ROOT).as_posix())
    print(f"Wrote {target}")


if __name__ == "__main__":
    main()
