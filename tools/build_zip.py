"""Build the installable zip with Blender's own tool: python tools/build_zip.py [folder]

Needs the bpy module. With Blender 4.2 or later instead, run this in the checkout:
blender --command extension build
"""

import argparse
import subprocess
import sys
from pathlib import Path

import bpy

ROOT = Path(__file__).resolve().parents[1]


def main() -> None:
    parser = argparse.ArgumentParser(description="Validate the extension and build its zip.")
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "dist")
    folder = parser.parse_args().folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    scripts = Path(bpy.utils.system_resource("SCRIPTS"))  # type: ignore[attr-defined]
    tool = [sys.executable, str(scripts / "addons_core/bl_pkg/cli/blender_ext.py")]
    tags = scripts / "modules/_bpy_internal/extensions/tags.py"
    for arguments in (
        ["validate", "--valid-tags", str(tags), str(ROOT)],
        ["build", "--source-dir", str(ROOT), "--output-dir", str(folder)],
    ):
        if subprocess.run([*tool, *arguments]).returncode:
            sys.exit(f"Blender's extension tool could not {arguments[0]} the extension")


if __name__ == "__main__":
    main()
