import os
from pathlib import Path

import pytest

from linktrail.names.applications import (
    app_id_from_file_name,
    application_in_profile,
    application_name,
    application_source,
    compute_app_id,
    spellings,
)
from linktrail.names.tables import read_table
from tests.builder import basics

KNOWN, UNKNOWN = "9b9cdc69c1c24e2b", "3f0a7c21d9e4b865"
PROGRAM_FILES = "{6D809377-6AF0-444B-8957-A3773F02200E}"


@pytest.mark.parametrize(
    ("app_id", "name"),
    [
        ("5f7b5f1e01b83767", "Windows Explorer (Quick Access)"),
        ("f01b4d95cf55d32a", "Windows Explorer"),
        ("1b4dd67f29cb1962", "Windows Explorer"),
        ("9b9cdc69c1c24e2b", "Notepad"),
        ("918e0ecb43d17e23", "Notepad"),
        ("5d696d521de238c3", "Google Chrome"),
        ("6824f4a902c78fbd", "Mozilla Firefox"),
        ("adecfb853d77462a", "Microsoft Word 2007"),
        ("a7bd71699cd38d1c", "Microsoft Word 2010"),
        ("44a3621b32122d64", "Microsoft Word 2010"),
        ("fb3b0dbfee58fac8", "Microsoft Word"),
        ("b8ab77100df80ab2", "Microsoft Excel"),
        ("290532160612e071", "WinRAR"),
        ("1bc392b8e104a00e", "Remote Desktop Connection"),
        ("faef7def55a1d4b", "VLC media player"),
        ("0FAEF7DEF55A1D4B", "VLC media player"),
    ],
)
def test_published_app_id_names_its_program(app_id: str, name: str) -> None:
    assert application_name(app_id) == name
    assert int(compute_app_id(application_source(app_id) or ""), 16) == int(app_id, 16)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Chrome.UserData.Profile1", "Google Chrome, profile 1"),
        ("Chrome.UserData.Profile250", "Google Chrome, profile 250"),
        ("MSEdge.UserData.Default", "Microsoft Edge, default profile"),
        ("Brave.UserData.Profile12", "Brave, profile 12"),
    ],
)
def test_a_browsers_profile_is_named(text: str, name: str) -> None:
    identifier = basics.app_id(text)
    assert (application_name(identifier), application_source(identifier)) == (name, text)


def test_unknown_app_id_has_no_name_or_source() -> None:
    assert (application_name(UNKNOWN), application_source(UNKNOWN)) == (None, None)


def test_every_text_of_the_table_names_its_own_program() -> None:
    windows = {
        "%System%": "{1AC14E77-02E7-4E5D-B744-2EB1AE5198B7}",
        "%SystemRoot%": "{F38BF404-1D43-42F2-9305-67DE0B28FC23}",
    }
    wrong = []
    for name, *sources in read_table("applications"):
        for text in (text for source in sources for text in spellings(source)):
            folder = text.partition("\\")[0] if text[0] == "%" else ""
            hashed = (folder and windows.get(folder, PROGRAM_FILES)) + text[len(folder) :]
            if application_name(basics.app_id(hashed)) != name:
                wrong.append((name, text))
    assert wrong == []


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (r"D:\Program Files (x86)\Notepad++\notepad++.exe", "Notepad++"),
        (r"E:\7-Zip\7zFM.exe", "7-Zip"),
        (PROGRAM_FILES + r"\Autodesk\Revit 2016\Revit.exe", "Autodesk Revit"),
        (PROGRAM_FILES + r"\MATLAB\R2026b\bin\win64\MATLAB.exe", "MATLAB"),
        (PROGRAM_FILES + r"\Autodesk\Revit 2015\Revit.exe", None),
        (r"D:\Elsewhere\7-Zip\7zFM.exe", None),
        (r"D:\notepad.exe", None),
    ],
)
def test_a_program_is_named_in_each_listed_version_and_usual_folder(text: str, name: str) -> None:
    identifier = basics.app_id(text)
    assert application_name(identifier) == name
    assert (application_source(identifier) or "").lower() == (text.lower() if name else "")


def test_a_program_for_all_users_is_also_named_when_one_user_installed_it() -> None:
    identifier = basics.app_id(r"C:\Users\Jörg\AppData\Local\SumatraPDF\SumatraPDF.exe")
    assert application_in_profile(identifier, "jörg") == "SumatraPDF"
    assert application_in_profile(identifier, "ann") is None


def test_table_has_hundreds_of_programs_and_no_text_twice() -> None:
    rows = read_table("applications")
    texts = [text.upper() for row in rows for text in row[1:]]
    assert len({row[0] for row in rows}) == len(rows) >= 1000
    assert len(set(texts)) == len(texts)


@pytest.mark.parametrize("app_id", [KNOWN, UNKNOWN, "faef7def55a1d4b", "a7c21d9e4b865f"])
@pytest.mark.parametrize(
    "pattern",
    [
        "{}.automaticDestinations-ms",
        "{}.customDestinations-ms~RF1a2b3c.TMP",
        "{}",
        "{:0>16}.automaticDestinations-ms",
        "HOST_alice_{}.automaticDestinations-ms",
        "{}.automaticDestinations-ms.bak",
        "{} (1).automaticDestinations-ms",
        "123456-128-4_{}.automaticDestinations-ms",
        "20240101120000_{}",
        "{}_2024010112000000.automaticDestinations-ms",
        "0cc175b9c0f1b6a831c399e269772661_{}.automaticDestinations-ms",
        "0cc175b9c0f1b6a8_{}.automaticDestinations-ms",
        "{}_{{01234567-89ab-cdef-0123-456789abcdef}}.automaticDestinations-ms",
        r"C:\0cc175b9c0f1b6a8\{}.automaticDestinations-ms",
    ],
)
def test_renamed_list_keeps_its_app_id(pattern: str, app_id: str) -> None:
    name = pattern.format(app_id)
    assert app_id_from_file_name(name) == app_id
    assert app_id_from_file_name(name.upper()) == app_id


@pytest.mark.parametrize(
    "name", [f"{KNOWN}_{UNKNOWN}.automaticDestinations-ms", f"alice{KNOWN}", f"{KNOWN}backup"]
)
def test_app_id_in_the_table_is_preferred_and_needs_no_separator(name: str) -> None:
    assert app_id_from_file_name(name) == KNOWN


def test_app_id_of_digits_alone_counts_before_the_extension() -> None:
    assert app_id_from_file_name("7310582946103857.customDestinations-ms") == "7310582946103857"


@pytest.mark.parametrize(
    "name",
    [
        "",
        "facade.automaticDestinations-ms",
        "deadbeef.automaticDestinations-ms",
        "20240101120000.automaticDestinations-ms",
        "2024010112000000.automaticDestinations-ms",
        "0000000000000000.automaticDestinations-ms",
        "01234567-89ab-cdef-0123-456789abcdef.automaticDestinations-ms",
        "0cc175b9c0f1b6a831c399e269772661.automaticDestinations-ms",
        "f0012345.ole",
    ],
)
def test_words_dates_and_hashes_are_not_app_ids(name: str) -> None:
    assert app_id_from_file_name(name) is None


def test_nine_in_ten_real_lists_name_their_program() -> None:
    corpus = os.environ.get("LINKTRAIL_CORPUS")
    if not corpus:
        pytest.skip("LINKTRAIL_CORPUS does not name a folder of real files")
    app_ids = [app_id_from_file_name(path.name) for path in Path(corpus).rglob("*Destinations-ms")]
    assert app_ids
    assert all(app_ids)
    assert sum(bool(application_name(app_id or "")) for app_id in app_ids) >= 0.9 * len(app_ids)
