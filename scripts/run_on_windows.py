"""Install linktrail into a Windows Python under Wine, and run that Python: `tox -e windows`.

Usage: run_on_windows.py FOLDER ARGUMENT...

FOLDER keeps the Python, Wine's drive and the wheels between runs. tox names linktrail's own
wheel in the variable TOX_PACKAGE.
"""

import os
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Iterator, Sequence
from email import message_from_bytes
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

PYTHON_VERSION = "3.12"
FOR_TESTS = "hypothesis", "LnkParse3", "olefile", "pytest"
_PROGRAMS = {"wine": "Debian's wine and wine64", "micromamba": "micromamba"}
_MARKERS = {
    "os_name": "nt",
    "sys_platform": "win32",
    "platform_system": "Windows",
    "platform_machine": "AMD64",
    "python_version": PYTHON_VERSION,
    "python_full_version": f"{PYTHON_VERSION}.0",
    "extra": "",
}
_WINE = {
    # Without these, Wine offers to fetch Mono and Gecko, and opens a debugger at a crash.
    # Its own C library lacks functions that numpy needs; Python comes with Microsoft's.
    "WINEDLLOVERRIDES": "mscoree=;mshtml=;wbemprox=;winedbg.exe=;ucrtbase=n,b",
    "WINEDEBUG": "-all",
    "WINEPATH": r"C:\venv\Scripts;C:\Python;C:\Python\Library\bin",
    "LC_ALL": "C.UTF-8",  # how Wine spells the names of files
}


def _requirements(wheel: Path) -> Iterator[Requirement]:
    """Yield what a wheel needs on Windows. pip would go by the markers of this machine."""
    with zipfile.ZipFile(wheel) as archive:
        name = min((each for each in archive.namelist() if each.endswith("/METADATA")), key=len)
        lines = message_from_bytes(archive.read(name)).get_all("Requires-Dist", [])
    for requirement in map(Requirement, lines):
        if not requirement.marker or requirement.marker.evaluate(_MARKERS):
            yield requirement


def _fetched(requirement: Requirement, wheels: Path) -> Path | None:
    for wheel in wheels.glob("*.whl"):
        name, version, *_ = parse_wheel_filename(wheel.name)
        if name == canonicalize_name(requirement.name) and version in requirement.specifier:
            return wheel
    return None


def _fetch(requirement: Requirement, wheels: Path) -> None:
    """Download a Windows wheel. A package of pure Python may have none, and is built."""
    wanted = f"{requirement.name}{requirement.specifier}"
    print("fetching", wanted, flush=True)
    pip = sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"
    for_windows = "--platform=win_amd64", f"--python-version={PYTHON_VERSION}"
    download = *pip, "download", "--no-deps", *for_windows, "--only-binary=:all:"
    if subprocess.run([*download, "--dest", wheels, wanted], capture_output=True).returncode:
        subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", wheels, wanted], check=True)


def fetch_wheels(linktrail: Path, wheels: Path) -> None:
    pending = [*_requirements(linktrail), *map(Requirement, FOR_TESTS)]
    seen = set()
    while pending:
        requirement = pending.pop()
        if not _fetched(requirement, wheels):
            _fetch(requirement, wheels)
        wheel = _fetched(requirement, wheels)
        if wheel not in seen:
            seen.add(wheel)
            pending += _requirements(wheel)


class Windows:
    """A drive of Wine's own, with Python and a virtual environment on it."""

    def __init__(self, folder: Path) -> None:
        self._prefix = folder / "wine"
        self._python = self._prefix / "drive_c" / "Python"
        inherited = {name: value for name, value in os.environ.items() if "PIP_" not in name}
        self._environment = {**inherited, **_WINE, "WINEPREFIX": str(self._prefix)}

    def run(self, *arguments: str | Path) -> int:
        """Python cannot use Linux's terminals and files as its streams, so it gets pipes."""
        with subprocess.Popen(
            ["wine", *arguments],
            env=self._environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            bufsize=0,
        ) as process:
            process.stdin.close()
            while output := process.stdout.read(4096):
                sys.stdout.buffer.write(output)
                sys.stdout.flush()
        return process.returncode

    def python(self, *arguments: str | Path) -> int:
        return self.run(r"C:\venv\Scripts\python.exe", *arguments)

    def set_up(self) -> None:
        if (self._python.parent / "venv").exists():
            return
        self._prefix.mkdir(parents=True, exist_ok=True)
        self.run("winecfg", "-v", "win10")
        create = "micromamba", "create", "--yes", "--quiet", "--prefix", self._python
        packages = "--platform=win-64", "--channel=conda-forge", f"python={PYTHON_VERSION}"
        subprocess.run([*create, *packages], check=True)
        self.run(r"C:\Python\python.exe", "-m", "venv", r"C:\venv")

    def install(self, linktrail: Path, wheels: Path) -> int:
        """Windows' own pip does it, so that it checks the requirements and makes the programs."""
        install = "-m", "pip", "install", "--quiet", "--no-index", "--find-links", f"Z:{wheels}"
        self.python("-m", "pip", "uninstall", "--quiet", "--quiet", "--yes", "linktrail")
        return self.python(*install, f"Z:{linktrail}", *FOR_TESTS)


def main(folder: Path, linktrail: Path, arguments: Sequence[str]) -> int:
    for program, package in _PROGRAMS.items():
        if not shutil.which(program):
            sys.exit(f"{program} is missing: install {package}")
    windows, wheels = Windows(folder), folder / "wheels"
    windows.set_up()
    fetch_wheels(linktrail, wheels)
    return windows.install(linktrail, wheels) or windows.python(*arguments)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), Path(os.environ["TOX_PACKAGE"]), sys.argv[2:]))
