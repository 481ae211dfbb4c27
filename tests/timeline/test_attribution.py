import pytest

import linktrail
from linktrail.files.provenance import Source
from linktrail.timeline.attribution import find_application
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


@pytest.mark.parametrize(
    ("link", "hashed"),
    [
        (link_to(r"D:\Programme\Acme\quill.exe"), PROGRAM_FILES + r"\Acme\quill.exe"),
        (Link(environment=r'"%ProgramFiles%\Acme\quill.exe"'), PROGRAM_FILES + r"\Acme\quill.exe"),
        (Link(environment=r"%AppData%\A\quill.exe"), r"C:\Users\jon\AppData\Roaming\A\quill.exe"),
        (
            Link([items.root(items.USERS_FILES), items.file_entry("quill.exe")]),
            r"C:\Users\jon\quill.exe",
        ),
        (link_to(r"E:\quill.exe"), "electron.app.Quill"),
    ],
)
def test_a_custom_lists_target_is_hashed_in_each_form_that_it_may_have(link, hashed):
    name = f"C/Users/jon/AppData/{app_id(hashed)}.customDestinations-ms"
    assert named(custom(category("Tasks", [link])), name) == ("quill.exe", "list")


def test_a_program_in_the_profile_is_named_for_the_lists_own_user():
    name = app_id(r"C:\Users\jon\Desktop\Tor Browser\Browser\firefox.exe")
    name += ".automaticDestinations-ms"
    elsewhere, at_home = (automatic([entry_for(1, path)]) for path in (r"E:\a", r"C:\Users\jon\a"))
    assert named(elsewhere, f"C/Users/jon/AppData/{name}") == ("Tor Browser", "table")
    assert named(at_home, name) == ("Tor Browser", "table")
    assert named(elsewhere, f"C/Users/eve/AppData/{name}") == (None, None)


def test_a_program_seen_elsewhere_in_the_run_outranks_a_handler():
    identifier, link = (
        app_id(r"E:\quill.exe"),
        Link([items.file_entry("a", items.handler("b.exe"))]),
    )
    jump_list = linktrail.read_jump_list(automatic([Entry(1, r"C:\a", link)]))
    name = f"{identifier}.automaticDestinations-ms"
    source = Source(name, name, name, find_program={identifier: r"E:\quill.exe"}.get)
    assert find_application(jump_list, source) == (identifier, "quill.exe", "run")


def test_a_handler_is_only_inferred():
    link = Link([items.file_entry("a.txt", items.handler("quill.exe"))])
    data = automatic([Entry(1, r"C:\a.txt", link)])
    assert named(data, app_id("unknown") + ".automaticDestinations-ms") == (
        "quill.exe (inferred)",
        "inferred",
    )


def test_the_program_that_a_lists_items_start_is_only_inferred():
    def name_of(program):
        links = [link_to(program, arguments=f"--open {number}") for number in range(2)]
        return named(custom(category("Tasks", links)), app_id("unknown") + ".customDestinations-ms")

    assert name_of(r"C:\Acme\quill.exe") == ("quill.exe (inferred)", "inferred")
    assert name_of(r"C:\Windows\System32\cmd.exe") == (None, None)
    among_files = automatic([Entry(1, r"C:\a.exe", link_to(r"C:\a.exe", arguments="/q"))])
    assert named(among_files, app_id("unknown") + ".automaticDestinations-ms") == (None, None)


def test_the_users_file_comes_first(tmp_path, monkeypatch):
    (tmp_path / "ids.txt").write_text('"9B9CDC69C1C24E2B"|"Блокнот"\r\n', "utf-16")
    monkeypatch.setenv("LINKTRAIL_APP_IDS", str(tmp_path / "ids.txt"))
    assert named(
        automatic([entry_for(1, r"C:\a")]), "9b9cdc69c1c24e2b.automaticDestinations-ms"
    ) == ("Блокнот", "user")
