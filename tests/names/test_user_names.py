from collections.abc import Callable
from pathlib import Path

import pytest

from linktrail.names.applications import application_name, application_source, user_file_problems

APP_ID = "3f0a7c21d9e4b86"
Use = Callable[[bytes], Path]


@pytest.fixture
def use(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Use:
    def write(data: bytes) -> Path:
        path = tmp_path / "names.txt"
        path.write_bytes(data)
        monkeypatch.setenv("LINKTRAIL_APP_IDS", str(path))
        return path

    return write


@pytest.mark.parametrize(
    "line",
    [
        '"{}"|"Ledger, old"',
        '"{}"|"Ledger, old"|"a note"',
        '"{}","Ledger, old"',
        "{}\tLedger, old",
        "{},Ledger, old",
        "{},Ledger, old,a note",
        '" {} " | " Ledger, old "',
        "{};Ledger, old;;",
        "{} = Ledger, old",
        "  {}   Ledger, old  ",
        "0x0{}|Ledger, old",
        "{}.automaticDestinations-ms\tLedger, old",
    ],
)
def test_each_line_form_gives_the_name(use: Use, line: str) -> None:
    use(f"# ours\r\nAppID,Name\r\n\r\n{line.format(APP_ID.upper())}\r\n".encode())
    assert application_name(APP_ID) == "Ledger, old"
    assert user_file_problems() == []


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        ("", "utf-8"),
        ("\ufeff", "utf-8"),
        ("\ufeff", "utf-16-le"),
        ("\ufeff", "utf-16-be"),
        ("", "utf-16-le"),
        ("", "utf-16-be"),
        ("", "cp1252"),
    ],
)
def test_each_encoding_gives_the_name(use: Use, mark: str, encoding: str) -> None:
    use(f"{mark}{APP_ID}\tBücher €\r\n".encode(encoding))
    assert application_name(APP_ID) == "Bücher €"
    assert user_file_problems() == []


def test_another_code_page_is_reported(use: Use) -> None:
    path = use(f"{APP_ID}\tБухгалтерия".encode("cp1251"))
    (problem,) = user_file_problems()
    assert problem.startswith(f"{path}: read as Windows-1252")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_any_script_is_kept_in_unicode(use: Use, encoding: str) -> None:
    use(f"{APP_ID}\t会計ソフト".encode(encoding))
    assert application_name(APP_ID) == "会計ソフト"
    assert user_file_problems() == []


def test_file_with_no_app_id_is_reported(use: Use) -> None:
    path = use(b"AppID,Name\n")
    assert user_file_problems() == [f"{path}: no line has an AppID and a name"]


def test_user_name_wins_over_the_table(use: Use) -> None:
    use(b"5d696d521de238c3=Company browser")
    assert application_name("5d696d521de238c3") == "Company browser"
    assert application_source("5d696d521de238c3") == "Chrome"


def test_bad_lines_are_reported_and_good_ones_kept(use: Use) -> None:
    path = use(f"12345z,Typo\n{APP_ID},Ledger\nabc123\n1.46E+15,Spreadsheet\n".encode())
    assert application_name(APP_ID) == "Ledger"
    typo, nameless, rounded = user_file_problems()
    assert typo.startswith(f"{path}, line 1: '12345z' is not an AppID")
    assert nameless == f"{path}, line 3: no name after abc123"
    assert rounded.startswith(f"{path}, line 4: '1.46E+15' is not an AppID")


def test_wrong_kind_of_file_gives_few_messages(use: Use) -> None:
    use(bytes(range(256)) * 200)
    assert 0 < len(user_file_problems()) < 25


@pytest.mark.parametrize("name", ["absent.txt", ""])
def test_unreadable_file_is_reported_and_the_table_still_works(
    name: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setenv("LINKTRAIL_APP_IDS", str(tmp_path / name))
    (problem,) = user_file_problems()
    assert problem.startswith(f"{tmp_path / name}: cannot read")
    assert application_name("5d696d521de238c3") == "Google Chrome"


def test_no_variable_is_no_problem() -> None:
    assert user_file_problems() == []


def test_a_stray_byte_does_not_garble_the_rest_of_its_line(tmp_path, monkeypatch):
    (tmp_path / "ids.txt").write_bytes("abc123|Éditeur".encode() + b"\xff")
    monkeypatch.setenv("LINKTRAIL_APP_IDS", str(tmp_path / "ids.txt"))
    assert application_name("abc123") == "Éditeur\\xff"
