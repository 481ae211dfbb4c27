import pytest

from tests.builder import images
from tests.support import SAMPLE, json_lines, run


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
def volume(story_folder, tmp_path_factory):
    return images.ntfs(story_folder, tmp_path_factory.mktemp("volume") / "volume.raw")
