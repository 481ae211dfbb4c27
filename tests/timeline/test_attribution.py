import pytest

from linktrail.timeline.places import folder_role, user_profile
from tests.builder import items, properties
from tests.builder.basics import app_id
from tests.builder.links import Link, link_to
from tests.builder.lists import Entry, automatic, category, custom, entry_for
from tests.support import Read

PROGRAM_FILES = "{6D809377-6AF0-444B-8957-A3773F02200E}"


def named(data, name):
    event = Read(data, name).links[0]
    return event.get("application_name"), event.get("application_source")


@pytest.mark.parametrize(
    "name",
    [
        "FAEF7DEF55A1D4B.AUTOMATICDESTINATIONS-MS",
        "0faef7def55a1d4b.automaticDestinations-ms",
        "ws014_faef7def55a1d4b.automaticDestinations-ms.copy",
    ],
)
def test_a_renamed_copy_keeps_its_application(name):
    (entry,) = Read(automatic([entry_for(1, r"C:\a")]), name).entries
    assert (entry["application_identifier"], entry["application_name"]) == (
        "faef7def55a1d4b",
        "VLC media player",
    )


def test_a_program_inside_the_list_is_proven_by_its_hash():
    data = custom(category("Tasks", [link_to(r"C:\Program Files\Acme\quill.exe")]))
    assert named(data, app_id(PROGRAM_FILES + r"\Acme\quill.exe") + ".customDestinations-ms") == (
        "quill.exe",
        "list",
    )
    assert named(data, app_id("something else") + ".customDestinations-ms") == (None, None)


def test_an_identifier_inside_the_list_is_proven_by_its_hash():
    data = custom(
        category("Tasks", [Link(properties={properties.APP_USER_MODEL_ID: "Acme.Quill"})])
    )
    assert named(data, app_id("Acme.Quill") + ".customDestinations-ms") == ("Acme.Quill", "list")


def test_a_handler_is_only_inferred():
    link = Link([items.file_entry("a.txt", items.handler("quill.exe"))])
    data = automatic([Entry(1, r"C:\a.txt", link)])
    assert named(data, app_id("unknown") + ".automaticDestinations-ms") == (
        "quill.exe (inferred)",
        "inferred",
    )


def test_the_users_file_comes_first(tmp_path, monkeypatch):
    (tmp_path / "ids.txt").write_text('"9B9CDC69C1C24E2B"|"Блокнот"\r\n', "utf-16")
    monkeypatch.setenv("LINKTRAIL_APP_IDS", str(tmp_path / "ids.txt"))
    assert named(
        automatic([entry_for(1, r"C:\a")]), "9b9cdc69c1c24e2b.automaticDestinations-ms"
    ) == ("Блокнот", "user")


@pytest.mark.parametrize(
    ("path", "role", "profile"),
    [
        (r"NTFS:\Users\jon\AppData\Roaming\Microsoft\Windows\Recent\a.lnk", "recent", "jon"),
        ("TSK:/Documents and Settings/jon/Recent/a.lnk", "recent", "jon"),
        (r"NTFS:\ProgramData\Microsoft\Windows\Start Menu\Programs\StartUp\a.lnk", "startup", None),
        (
            r"NTFS:\Windows.old\Users\jon\AppData\Roaming\Microsoft\Windows\Start Menu\a.lnk",
            "start_menu",
            "jon (Windows.old)",
        ),
        ("OS:/Users/examiner/Recent/C/Users/jon/a.lnk", None, "jon"),
    ],
)
def test_folder_role_and_profile(path, role, profile):
    assert (folder_role(path), user_profile(path)) == (role, profile)
