"""Set up whatever a task needs, and run it. This script itself needs only Python.

house      build the README's house into build/
village    build the example village into build/
test       run the tests
versions   run Blender's tests on every supported bpy, each installed into build/
setup      only make .venv, with all that the tests and the linters need

Further arguments go to the example or to pytest.
"""

from __future__ import annotations  # so that an older Python gets as far as finding a newer one

import argparse
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
REQUIREMENTS = "requirements-dev.txt"
PYTHONS = ("3.11", "3.13")  # bpy is built for no others
VERSIONS = {  # for each bpy its Python, and the numpy that Blender ships with it
    "4.2": ("3.11", "numpy==1.24.3"),
    "4.5": ("3.11", "numpy==1.26.*"),
    "5.2": ("3.13", "numpy>=2"),
}


def output_of(command: Sequence[str], code: str) -> str | None:
    """What a Python prints for this code; None if it fails or is not there."""
    try:
        done = subprocess.run([*command, "-c", code], capture_output=True, text=True)
    except OSError:
        return None
    return None if done.returncode else done.stdout.strip()


def version_of(command: Sequence[str]) -> str | None:
    return output_of(command, "import sys; print('%d.%d' % sys.version_info[:2])")


def find_python(versions: Sequence[str]) -> list[str]:
    """The command for one of these versions. `py` is the launcher on Windows."""
    others = (command for v in versions for command in ([f"python{v}"], ["py", f"-{v}"]))
    for command in ([sys.executable], *others):
        if version_of(command) in versions:
            return command
    sys.exit(
        f"Blender's module bpy needs Python {' or '.join(versions)}, which was not found. "
        "Install it from python.org or with your package manager, and run this again."
    )


def set_up(folder: Path, versions: Sequence[str], packages: Sequence[str]) -> str:
    """The Python of a virtual environment with the packages. One left half made is completed."""
    python = str(folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python"))
    if version_of([python]) not in (None, *versions):
        sys.exit(
            f"{folder} is not for Python {' or '.join(versions)}. Move it away, and try again."
        )
    if output_of([python], "import pip") is None:
        command = [*find_python(versions), "-m", "venv", str(folder)]
        print(f"Installing Blender's module into {folder}: about 1 GB, this once.", flush=True)
        if subprocess.run(command).returncode:
            sys.exit(f"Could not make {folder}. On Debian and Ubuntu, install python3-venv first.")
    install = [python, "-m", "pip", "install", "-q", "--disable-pip-version-check", *packages]
    if subprocess.run(install, cwd=ROOT).returncode:
        sys.exit(f"pip could not install the packages into {folder}. Its own message is above.")
    require_bpy(python)
    return python


def require_bpy(python: str) -> None:
    done = subprocess.run([python, "-c", "import bpy"], capture_output=True, text=True)
    if not done.returncode:
        return
    # The error names only the first library that is missing. ldd names them all.
    module = output_of([python], "import importlib.util as u; print(u.find_spec('bpy').origin)")
    if module and shutil.which("ldd"):
        listing = subprocess.run(["ldd", module], capture_output=True, text=True).stdout
        if missing := sorted(set(re.findall(r"(\S+) => not found", listing))):
            sys.exit(
                f"Blender's module bpy needs these system libraries: {', '.join(missing)}\n"
                f"On Debian and Ubuntu: sudo apt-get install {' '.join(map(package_of, missing))}"
            )
    sys.exit(f"Blender's module bpy is installed, but does not load:\n{done.stderr}")


def package_of(library: str) -> str:
    """By Debian's rule, libXi.so.6 is in libxi6 and libX11.so.6 in libx11-6."""
    name, _, version = library.lower().replace("_", "-").partition(".so.")
    return f"{name}{'-' if name[-1].isdigit() else ''}{version}"


def test_versions(more: list[str]) -> str | None:
    """Returns what failed, if anything did."""
    failed = []
    for bpy, (version, numpy) in VERSIONS.items():
        print(f"bpy {bpy}", flush=True)
        packages = f"bpy=={bpy}.*", numpy, "pytest", "shapely", "manifold3d"
        python = set_up(ROOT / "build" / f"bpy{bpy}", [version], packages)
        command = [python, "-m", "pytest", "-q", "tests/blender", *more]
        failed += [bpy] if subprocess.run(command, cwd=ROOT).returncode else []
    return f"The tests failed on bpy {' and '.join(failed)}" if failed else None


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("task", choices=("house", "village", "test", "versions", "setup"))
    parser.add_argument("more", nargs=argparse.REMAINDER, metavar="...")
    arguments = parser.parse_args()
    task, more = arguments.task, arguments.more
    if task == "versions":
        sys.exit(test_versions(more))
    examples = {name: [f"examples/{name}.py"] for name in ("house", "village")}
    packages = ["-c", REQUIREMENTS, "bpy"] if task in examples else ["-r", REQUIREMENTS]
    python = set_up(ROOT / ".venv", PYTHONS, packages)
    commands = {**examples, "test": ["-m", "pytest"]}
    if task in commands:
        sys.exit(subprocess.run([python, *commands[task], *more], cwd=ROOT).returncode)


if __name__ == "__main__":
    main()
