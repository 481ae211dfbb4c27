import re

import pytest

from linktrail.names.folders import (
    control_panel_category,
    csidl_name,
    folder_name,
    known_folder_path,
)

UNKNOWN = "01234567-89ab-cdef-0123-456789abcdef"


@pytest.mark.parametrize(
    ("guid", "name", "path"),
    [
        ("20d04fe0-3aea-1069-a2d8-08002b30309d", "My Computer", None),
        ("645ff040-5081-101b-9f08-00aa002f954e", "Recycle Bin", None),
        ("679f85cb-0220-4080-b29b-5540cc05aab6", "Quick Access", None),
        ("7b81be6a-ce2b-4676-a29e-eb907a5126c5", "Programs and Features", None),
        ("374de290-123f-4565-9164-39c4925e467b", "Downloads", r"%USERPROFILE%\Downloads"),
        ("088e3905-0323-4b02-9826-5d99428e115f", "Downloads", r"%USERPROFILE%\Downloads"),
        ("1ac14e77-02e7-4e5d-b744-2eb1ae5198b7", "System32", r"%SystemRoot%\System32"),
        (UNKNOWN, None, None),
    ],
)
def test_folder_has_its_name_and_default_location(
    guid: str, name: str | None, path: str | None
) -> None:
    assert (folder_name(guid), known_folder_path(guid)) == (name, path)


def test_every_folder_that_plaso_knows_has_a_readable_name() -> None:
    shell = pytest.importorskip("plaso.helpers.windows.shell_folders")
    known = pytest.importorskip("plaso.helpers.windows.known_folders")
    for guid in (
        *shell.WindowsShellFoldersHelper._DESCRIPTION_PER_GUID,
        *known.WindowsKnownFoldersHelper._PATH_PER_GUID,
    ):
        assert re.fullmatch(r"[A-Za-z0-9 ()-]+", folder_name(guid.strip("{}")) or ""), guid


@pytest.mark.parametrize(
    ("number", "name"),
    [(0, "Desktop"), (0x25, "System32"), (0x8024, "Windows"), (0x0F, None), (0x10024, None)],
)
def test_csidl_is_named_whatever_its_flags(number: int, name: str | None) -> None:
    assert csidl_name(number) == name


@pytest.mark.parametrize(
    ("number", "name"), [(0, "All Control Panel Items"), (5, "System and Security"), (99, None)]
)
def test_control_panel_category_is_named(number: int, name: str | None) -> None:
    assert control_panel_category(number) == name
