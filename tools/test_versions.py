"""Run the Blender tests on every supported bpy module: python tools/test_versions.py

Each is installed into a virtual environment of its own on first use.
"""

import argparse
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VERSIONS = {  # the Python that each needs, and the numpy that the program ships with
    "4.2": ("python3.11", "numpy==1.24.3"),
    "4.5": ("python3.11", "numpy==1.26.*"),
    "5.2": ("python3.13", "numpy>=2"),
}


def passes(version: str, folder: Path) -> bool:
    base, numpy = VERSIONS[version]
    venv = folder / f"v{version.replace('.', '')}"
    python = venv / ("Scripts" if sys.platform == "win32" else "bin") / "python"
    if not venv.exists():
        subprocess.run([base, "-m", "venv", venv], check=True)
    packages = f"bpy=={version}.*", numpy, "pytest", "shapely"
    subprocess.run([python, "-m", "pip", "install", "-q", *packages], check=True)
    print(f"bpy {version}", flush=True)
    return not subprocess.run([python, "-m", "pytest", "-q", "tests/blender"], cwd=ROOT).returncode


def main() -> None:
    parser = argparse.ArgumentParser(description="Run tests/blender on bpy 4.2, 4.5 and 5.2.")
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "build", help="for them")
    folder = parser.parse_args().folder.resolve()
    if failed := [version for version in VERSIONS if not passes(version, folder)]:
        sys.exit(f"The tests failed on bpy {' and '.join(failed)}")


if __name__ == "__main__":
    main()
