"""log2timeline on paths that are not UTF-8, or not in the locale's encoding."""

import stat
from types import SimpleNamespace

import pytest

from linktrail.files.trees.local import is_junction
from tests.builder import collections, images
from tests.cli.test_process import ASCII_LOCALE, NOT_UTF8, SHORTCUTS
from tests.support import Timeline


@pytest.mark.parametrize("kind", ["collection", "image"])
def test_no_use_is_lost_to_the_locale_or_a_path(tmp_path, kind):
    folder = tmp_path / (NOT_UTF8 if kind == "image" else "é")
    if kind == "image":
        source = images.write_files(folder, {"é.raw": collections.ntfs(SHORTCUTS)}) / "é.raw"
    else:
        source = images.write_files(folder, collections.kape(files=SHORTCUTS))
    locale = {**ASCII_LOCALE, "PYTHONIOENCODING": "ascii:backslashreplace"}
    timeline = Timeline(tmp_path / "run", source, env=locale, parsers="lnk")
    uses = [row for row in timeline.rows() if row["timestamp_desc"] == "Latest Use Time"]
    assert sorted((row["user_profile"], row["target_path"]) for row in uses) == [
        ("åsa", r"C:\café"),
        ("åsa", r"C:\план"),
    ]


@pytest.mark.parametrize(
    ("attributes", "tag", "expected"),
    [
        (stat.FILE_ATTRIBUTE_REPARSE_POINT, 0xA0000003, True),  # a junction or mount point
        (stat.FILE_ATTRIBUTE_REPARSE_POINT, 0x9000601A, False),  # OneDrive's folder
        (0, 0, False),
    ],
)
def test_a_junction_is_known_by_its_tag(attributes, tag, expected):
    attributes |= stat.FILE_ATTRIBUTE_DIRECTORY
    status = SimpleNamespace(st_file_attributes=attributes, st_reparse_tag=tag)
    assert is_junction(status) == expected
