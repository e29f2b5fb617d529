"""Run the Blender tests on every supported bpy module: python tools/test_versions.py

Each is installed into a virtual environment of its own on first use.
"""

import argparse
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VERSIONS = {  # the Python that each needs, and the numpy that the program ships with
    "4.2": ("python3.11", "numpy==1.24.3"),
    "4.5": ("python3.11", "numpy==1.26.*"),
    "5.2": ("python3.13", "numpy>=2"),
}


def installed(version: str, folder: Path) -> str:
    """The Python of the environment for this bpy. One that was left half made is completed."""
    base, numpy = VERSIONS[version]
    venv = folder / f"v{version.replace('.', '')}"
    programs = venv / ("Scripts" if sys.platform == "win32" else "bin")
    python = str(programs / "python")
    if not shutil.which("pip", path=programs):
        complaint = f"bpy {version} needs a working {base} on the path"
        _require([base, "-m", "venv", str(venv)], complaint)
    packages = f"bpy=={version}.*", numpy, "pytest", "shapely"
    install = [python, "-m", "pip", "install", "-q", *packages]
    _require(install, f"pip could not install bpy {version} into {venv}")
    return python


def passes(version: str, folder: Path) -> bool:
    print(f"bpy {version}", flush=True)
    command = [installed(version, folder), "-m", "pytest", "-q", "tests/blender"]
    return not subprocess.run(command, cwd=ROOT).returncode


def _require(command: list[str], complaint: str) -> None:
    try:
        subprocess.run(command, check=True)
    except (OSError, subprocess.CalledProcessError):
        sys.exit(complaint)


def main() -> None:
    parser = argparse.ArgumentParser(description="Run tests/blender on bpy 4.2, 4.5 and 5.2.")
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "build", help="for them")
    folder = parser.parse_args().folder.resolve()
    if failed := [version for version in VERSIONS if not passes(version, folder)]:
        sys.exit(f"The tests failed on bpy {' and '.join(failed)}")


if __name__ == "__main__":
    main()
