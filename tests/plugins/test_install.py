"""Installing over an existing plaso, outside the checkout, and uninstalling again."""

import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest

from tests.support import BIN, ROOT, SAMPLE, run

PROJECT = (
    "linktrail",
    "plugins",
    "formatters",
    "linktrail.pth",
    "linktrail_startup.py",
    "setup.cfg",
    "pyproject.toml",
    "README.md",
    "LICENSE",
)


@pytest.fixture
def project(tmp_path):
    def skipped(folder, names):
        return {*names} - {*PROJECT} if Path(folder) == ROOT else ["__pycache__"]

    return shutil.copytree(ROOT, tmp_path / "project", ignore=skipped)


@pytest.fixture
def scripts(tmp_path):
    """The script folder of a new environment that has this one's packages, but not linktrail."""
    venv.create(tmp_path / "env")
    packages = Path(sysconfig.get_path("purelib"))
    target = tmp_path / "env" / packages.relative_to(sys.prefix)
    for each in packages.iterdir():
        if not each.name.startswith("linktrail") and each.suffix != ".pth":
            (target / each.name).symlink_to(each)
    for name in ("psteal", "log2timeline"):
        (tmp_path / "env" / "bin" / name).write_text((BIN / name).read_text())
    return tmp_path / "env" / "bin"


def source_files(project):
    """Yield each file's path within the installed package."""
    for folder in ("linktrail", "plugins", "formatters"):
        for path in (project / folder).rglob("*"):
            if path.is_file() and path.suffix != ".pyc":
                yield path.relative_to(project).as_posix().removeprefix("linktrail/")


def from_wheel(project):
    run(
        sys.executable, "-m", "build", "--no-isolation", cwd=project
    )  # an sdist, and the wheel from that
    (wheel,) = project.glob("dist/*.whl")
    top = {name.partition("/")[0] for name in zipfile.ZipFile(wheel).namelist()}
    assert {name for name in top if not name.endswith(".dist-info")} == {
        "linktrail",
        "linktrail.pth",
        "linktrail_startup.py",
    }
    packed = {name.removeprefix("linktrail/") for name in zipfile.ZipFile(wheel).namelist()}
    assert {*source_files(project)} - packed == set()
    return "--no-deps", wheel


def from_git(project):
    identity = "-c", "user.name=test", "-c", "user.email=test@example.com"
    for command in (["init"], ["add", "."], [*identity, "commit", "-m", "Copy"]):
        subprocess.run(["git", *command], cwd=project, check=True, capture_output=True)
    return "--no-build-isolation", f"git+{project.as_uri()}"


@pytest.mark.parametrize("origin", [from_wheel, from_git])
def test_install_run_and_uninstall(origin, project, scripts, tmp_path):
    python = scripts / "python"
    run(python, "-m", "pip", "install", "--no-index", *origin(project), cwd=tmp_path)
    shutil.rmtree(project)
    run(
        python,
        scripts / "psteal",
        "--source",
        SAMPLE,
        "--status_view",
        "none",
        "-w",
        "out.csv",
        cwd=tmp_path,
    )
    assert r"mara last used E:\plans\budget.txt with Notepad" in (tmp_path / "out.csv").read_text()
    for command, output in (("timeline", "out.jsonl"), ("report", "out.html")):
        run(scripts / "linktrail", command, SAMPLE, "-o", output, cwd=tmp_path)
        assert "job-offer.pdf" in (tmp_path / output).read_text("utf-8")
    shipped = [
        line[22:]
        for line in run(scripts / "linktrail", "info", cwd=tmp_path).stdout.splitlines()[-5:]
    ]
    assert all(Path(path).exists() and path.startswith(str(tmp_path)) for path in shipped)

    run(python, "-m", "pip", "uninstall", "--yes", "linktrail", cwd=tmp_path)
    listed = run(python, scripts / "log2timeline", "--parsers", "list", cwd=tmp_path)
    assert "Windows Shortcut" in listed.stdout and "linktrail" not in listed.stdout + listed.stderr
