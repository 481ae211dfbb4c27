import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.builder import journal_story, story
from tests.support import SAMPLE, Timeline, json_lines, run

pytest.register_assert_rewrite("tests.oracles", "tests.journal_rows")
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


NO_CORPUS = "LINKTRAIL_CORPUS does not name a folder of real shortcuts and jump lists"
NO_VOLUMES = "LINKTRAIL_VOLUMES does not name a folder of real volumes, tables and journals"
PACKAGES = {
    "7z": "p7zip-full",
    "zip": "zip",
    "zstd": "zstd",
    "chromium": "chromium",
    "mkntfs": "ntfs-3g",
    "wimlib-imagex": "wimtools",
    "ewfacquire": "ewf-tools",
    "mkfs.exfat": "exfatprogs",
    "fls": "sleuthkit",
    "icat": "sleuthkit",
    "mformat": "mtools",
    "qemu-img": "qemu-utils",
    "redis-server": "redis-server",
}


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    try:
        return (yield)
    except FileNotFoundError as error:
        if error.filename not in PACKAGES:
            raise
        pytest.skip(f"{error.filename} is missing: install Debian's {PACKAGES[error.filename]}")


pytest_runtest_setup = pytest_runtest_call


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Where all that the tests need was installed, a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("LINKTRAIL_NO_SKIPS"):
        _, _, reason = report.longrepr
        if NO_CORPUS not in reason and NO_VOLUMES not in reason:
            report.outcome = "failed"
            report.longrepr = f"LINKTRAIL_NO_SKIPS is set. {reason}"
    return report


@pytest.fixture(autouse=True)
def no_user_file(monkeypatch):
    monkeypatch.delenv("LINKTRAIL_APP_IDS", raising=False)


@pytest.fixture(scope="session")
def corpus():
    if not os.environ.get("LINKTRAIL_CORPUS"):
        pytest.skip(NO_CORPUS)
    return Path(os.environ["LINKTRAIL_CORPUS"]).resolve()


@pytest.fixture(scope="session")
def volumes():
    if not os.environ.get("LINKTRAIL_VOLUMES"):
        pytest.skip(NO_VOLUMES)
    return Path(os.environ["LINKTRAIL_VOLUMES"]).resolve()


@pytest.fixture(scope="session")
def story_folder(tmp_path_factory):
    return story.write_folder(tmp_path_factory.mktemp("story"))


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    """The sample image through log2timeline with no options, and with workers."""
    return Timeline(tmp_path_factory.mktemp("sample"), SAMPLE, workers=True, parsers=None)


@pytest.fixture(scope="session")
def sample_rows(sample):
    return sample.rows()


@pytest.fixture
def linktrail(tmp_path):
    return lambda *arguments, **options: run("linktrail", *arguments, cwd=tmp_path, **options)


@pytest.fixture(scope="session")
def expected(tmp_path_factory):
    """The command's rows for the sample image."""
    return json_lines(
        run("linktrail", "timeline", SAMPLE, cwd=tmp_path_factory.mktemp("run")).stdout
    )


@pytest.fixture(scope="session")
def volume(tmp_path_factory):
    """The sample image's one partition."""
    return story.write_volume(tmp_path_factory.mktemp("volume") / "volume.raw")


@pytest.fixture(scope="session")
def journalled(tmp_path_factory):
    """A volume with a change journal, and what collectors copy from it."""
    return journal_story.write(tmp_path_factory.mktemp("journal") / "volume.raw")
