"""Expected AppIDs are the published names of jump lists that Windows wrote."""

import pytest

from linktrail.formats.crc64 import crc64
from linktrail.names.applications import candidate_app_ids, compute_app_id

NOTEPAD, NOTEPAD_X86 = "9b9cdc69c1c24e2b", "918e0ecb43d17e23"
VLC, VLC_X86 = "faef7def55a1d4b", "9fda41b86ddcf1db"


@pytest.mark.parametrize(
    ("text", "app_id"),
    [
        ("Chrome", "5d696d521de238c3"),
        ("cHROME", "5d696d521de238c3"),
        (r"{1AC14E77-02E7-4E5D-B744-2EB1AE5198B7}\notepad.exe", NOTEPAD),
        (r"{6D809377-6AF0-444B-8957-A3773F02200E}\VideoLAN\VLC\vlc.exe", VLC),
    ],
)
def test_hash_is_the_name_that_windows_gives_the_list(text: str, app_id: str) -> None:
    assert compute_app_id(text) == app_id


@pytest.mark.parametrize(
    ("text", "upper"),
    [("größe", "GRÖßE"), ("файл", "ФАЙЛ"), ("a\U00010428", "A\U00010428"), ("a\ud800", "A\ud800")],
)
def test_upper_casing_maps_one_utf16_unit_to_one(text: str, upper: str) -> None:
    assert compute_app_id(text) == f"{crc64(upper.encode('utf-16-le', 'surrogatepass')):x}"


@pytest.mark.parametrize(
    ("path", "app_id"),
    [
        (r"C:\Windows\System32\notepad.exe", NOTEPAD),
        (r'"D:\WINNT\system32\notepad.exe"', NOTEPAD),
        (r"%windir%\system32\notepad.exe", NOTEPAD),
        (r"%SystemRoot%\Sysnative\notepad.exe", NOTEPAD),
        (r"%SystemDrive%\Windows\System32\notepad.exe", NOTEPAD),
        (r"\VOLUME{01d0f1e2d3c4b5a6-12345678}\WINDOWS\SYSTEM32\NOTEPAD.EXE", NOTEPAD),
        (r"\Device\HarddiskVolume2\Windows\System32\notepad.exe", NOTEPAD),
        (r"\\?\C:\Windows\System32\notepad.exe", NOTEPAD),
        (r"\??\C:\Windows\System32\notepad.exe", NOTEPAD),
        (r"\Windows\System32\notepad.exe", NOTEPAD),
        ("/Windows/System32/notepad.exe", NOTEPAD),
        (r"C:\Windows\SysWOW64\notepad.exe", NOTEPAD_X86),
        (r"C:\Windows\explorer.exe", "1b4dd67f29cb1962"),
        ("%ComSpec%", "6728dd69a3088f97"),
        (r"%ProgramFiles%\VideoLAN\VLC\vlc.exe", VLC),
        (r"C:\Program Files (x86)\VideoLAN\VLC\vlc.exe", VLC_X86),
        (r"%ProgramFiles(x86)%\VideoLAN\VLC\vlc.exe", VLC_X86),
        ("MSEdge", "ccba5a5986c77e43"),
    ],
)
def test_likeliest_candidate_comes_first(path: str, app_id: str) -> None:
    assert next(iter(candidate_app_ids(path))) == app_id


def test_candidates_cover_32_bit_windows() -> None:
    assert NOTEPAD_X86 in candidate_app_ids(r"C:\Windows\System32\notepad.exe")
    assert VLC_X86 in candidate_app_ids(r"C:\Program Files\VideoLAN\VLC\vlc.exe")


@pytest.mark.parametrize("root", ["C:", "", r"\Device\HarddiskVolume3"])
def test_program_in_a_profile_is_first_tried_by_its_whole_path(root: str) -> None:
    path = r"\Users\alice\AppData\Local\Tool\tool.exe"
    candidates = candidate_app_ids(root + path)
    assert next(iter(candidates.values())) == "C:" + path
    assert all(compute_app_id(text) == app_id for app_id, text in candidates.items())


def test_network_path_is_hashed_as_it_is() -> None:
    path = r"\\server\Windows\tool.exe"
    assert list(candidate_app_ids(path).values()) == [path]


def test_empty_text_has_no_candidate() -> None:
    assert candidate_app_ids("") == {}
