import pytest

from linktrail.files.selection import File
from linktrail.output.uses import narrow_values
from linktrail.timeline.events import DROID, LINK
from tests.builder import items, links, properties
from tests.builder.basics import object_id
from tests.builder.links import Link, Tracker, link_to, string_block
from tests.builder.lists import Entry, automatic, category, custom
from tests.support import AUTOMATIC, Read, values

DARWIN = string_block(links.DARWIN, "vUpAV5!!!!!!!!!MKKSkWORDFiles<")


@pytest.mark.parametrize(
    ("link", "path", "source"),
    [
        (link_to(r"C:\a\b.txt", relative_path=r"..\b.txt"), r"C:\a\b.txt", "link_info"),
        (link_to(r"\\s\x\b.txt"), r"\\s\x\b.txt", "link_info"),
        (
            Link(local_path="C:\\Users\\", share=r"\\pc\Users", suffix=r"a\b"),
            r"C:\Users\a\b",
            "link_info",
        ),
        (Link(items.path_items(r"C:\a")), r"C:\a", "id_list"),
        (Link(environment=r"%windir%\a.exe"), r"%windir%\a.exe", "environment"),
        (
            Link(properties={properties.APP_USER_MODEL_ID: "Demo_abc!App"}),
            "Demo_abc!App",
            "property_store",
        ),
        (Link(properties={properties.TARGET_PARSING_PATH: r"C:\a"}), r"C:\a", "property_store"),
        (
            Link([items.item(b"\x7b" + bytes(30))], properties={properties.PARSING_PATH: r"C:\a"}),
            r"C:\a",
            "property_store",
        ),
        (Link(relative_path=r"..\a"), r"..\a", "relative_path"),
        (
            Link(blocks=[DARWIN]),
            "Installer product {90120000-0011-0000-0000-0000000FF1CE} feature WORDFiles",
            "darwin",
        ),
        (Link(), None, None),
    ],
)
def test_the_best_candidate_is_the_target(link, path, source):
    event = Read(link).link
    assert (event.get("target_path"), event.get("target_source"), event.get("indicators")) == (
        path,
        source,
        None,
    )


@pytest.mark.parametrize(
    ("stored", "shown"),
    [
        (f"knownfolder:{{{items.DOCUMENTS.upper()}}}", "Documents"),
        (
            rf"::{{{items.CONTROL_PANEL.upper()}}}\5\::{{BB06C0E4-D293-4F75-8A90-CB05B6477EEE}}",
            r"Control Panel\System and Security\System",
        ),
        ("https://example.com/", "https://example.com/"),
    ],
)
def test_shell_names_in_a_dest_list_become_readable(stored, shown):
    (entry,) = Read(automatic([Entry(1, stored, Link())]), AUTOMATIC).entries
    assert (entry["path"], entry["target_path"], entry["target_source"]) == (
        stored,
        shown,
        "dest_list",
    )


@pytest.mark.parametrize("program", [r"%windir%\system32\mstsc.exe", None])
def test_a_remote_desktop_entry_shows_its_host(program):
    link = Link(environment=program, arguments='/v:"jump.example.com:3390"')
    (entry,) = Read(automatic([Entry(1, "0123456789abcdef", link)]), AUTOMATIC).entries
    assert entry["remote_host"] == "jump.example.com:3390"


def test_sizes_above_4_gib():
    size = 5 * 2**30 + 7
    assert Read(link_to(r"C:\a", size=size)).link["target_size"] == size
    assert (
        Read(link_to(r"C:\a", size=size, items=None, properties={properties.SIZE: size})).link[
            "target_size"
        ]
        == size
    )
    assert Read(link_to(r"C:\a", size=size, items=None)).link["target_size"] == size % 2**32


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        ("報告書", "cp932"),
        ("보고서", "cp949"),
        ("Отчёт", "cp1251"),
        ("报告", "gbk"),
        ("表ソ", "cp932"),
        ("Отчёт", "cp1252"),
        ("🙂", "utf-8"),
    ],
)
def test_a_unicode_copy_wins_over_any_code_page(name, code_page):
    path = rf"C:\{name}\{name}.txt"
    assert Read(link_to(path, code_page=code_page)).link.items() >= {"target_path": path}.items()
    assert "indicators" not in Read(link_to(path, code_page=code_page)).link
    in_list = automatic([Entry(1, path, link_to(path, code_page=code_page, items=None))])
    assert values(Read(in_list, AUTOMATIC).entries, "target_path") == [path]


def test_a_proven_code_page_also_serves_text_without_a_copy():
    link = link_to(r"E:\보고서.txt", code_page="cp949", volume=links.Volume(1, "자료"))
    assert (
        Read(link).link.items() >= {"volume_label": "자료", "local_path": r"E:\\보고서.txt"}.items()
    )


def test_the_copy_of_the_last_steps_mends_a_path_under_a_shell_folder():
    shell = [
        items.root(items.USERS_FILES),
        items.known_folder(items.DOCUMENTS),
        items.file_entry("報告.txt"),
    ]
    assert (
        Read(link_to(r"C:\Users\a\Documents\報告.txt", items=shell)).link["target_path"]
        == r"C:\Users\a\Documents\報告.txt"
    )


@pytest.mark.parametrize(
    ("written", "given", "shown"),
    [
        ("cp1251", "cp1251", "Отчёт"),
        ("utf-8", "cp1252", "Отчёт"),
        ("utf-8", "cp1251", "Отчёт"),
        ("cp1251", "ascii", r"\xce\xf2\xf7\xb8\xf2"),
    ],
)
def test_without_a_copy_the_given_code_page_or_plain_utf8_is_used(written, given, shown):
    link = Link(local_path="C:\\Отчёт", code_page=written)
    assert Read(link, code_page=given).link["target_path"] == f"C:\\{shown}"


def test_owner_origin_and_dates_of_the_property_store():
    stored = {
        properties.SID: "S-1-5-21-1-2-3-1001",
        properties.TARGET_URL: "https://example.com/a",
        properties.DATE_CREATED: properties.time("2020-01-01 00:00:00"),
        properties.DATE_MODIFIED: properties.time("2026-02-27 16:45:12"),  # the header's, rounded
    }
    read = Read(link_to(r"C:\a", properties=stored))
    assert (read.link["owner_sid"], read.link["origin_url"]) == (
        "S-1-5-21-1-2-3-1001",
        "https://example.com/a",
    )
    assert "System.DateCreated: 2020-01-01T00:00:00.0000000Z" in read.link["properties"]
    assert {each for each in read.times(LINK) if "other" in each[0]} == {
        ("other_creation_time", "2020-01-01T00:00:00.0000000Z")
    }


@pytest.mark.parametrize(
    ("identifier", "mac"),
    [
        (object_id("2026-01-01 00:00:00", "00:13:72:aa:bb:cc"), "00:13:72:aa:bb:cc"),
        ("7bcd46ec-7f22-41dd-9499-00137216874a", None),
        ("7bcd46ec-7f22-11dd-0499-00137216874a", None),
    ],
)
def test_only_an_rfc_4122_version_1_droid_gives_a_mac_and_a_time(identifier, mac):
    read = Read(Link(tracker=Tracker("pc", file=identifier)))
    assert read.link.get("mac_address") == mac
    assert read.times(DROID) == (
        {("creation_time", "2026-01-01T00:00:00.0000000Z")} if mac else set()
    )


DOWNLOADS = [items.root(items.USERS_FILES), items.file_entry("Downloads", folder=True)]
VIEWER = r"C:\Program Files\Kit\viewer.exe"
HASH = "0123456789abcdef"


@pytest.mark.parametrize("name", ["a%2F01%2F26.pdf", "%E5%A0%B1.pdf", "5% or 7%", "%a%"])
@pytest.mark.parametrize("in_environment", [False, True])
def test_percent_signs_in_a_name_are_no_variable(name, in_environment):
    path = rf"C:\Users\a\Downloads\{name}"
    environment = rf"%USERPROFILE%\Downloads\{name}" if in_environment else None
    link = link_to(path, items=[*DOWNLOADS, items.file_entry(name)], environment=environment)
    event = Read(link).link
    assert (event["target_path"], event.get("indicators")) == (path, None)


@pytest.mark.parametrize("stored", ["a.B.", "a.B ", "a.B. .."])
def test_windows_drops_trailing_dots_and_spaces(stored):
    for start in ([], items.path_items(r"C:\x.")):
        event = Read(link_to(r"C:\x\a.B", items=[*start, items.file_entry(stored)])).link
        assert (event["target_path"], event.get("indicators")) == (r"C:\x\a.B", None)


@pytest.mark.parametrize("length", [256, 1000, 9000])
def test_an_item_that_windows_cannot_follow_yields_to_link_info(length):
    overlong = items.path_items("C:\\" + "_" * length)
    event = Read(link_to(VIEWER, items=overlong, environment='C:\\a.txt"')).link
    assert (event["target_path"], event["indicators"]) == (VIEWER, ["target_mismatch"])
    assert event["other_targets"].startswith('C:\\a.txt" (environment); C:\\___')


def test_a_known_folder_below_applications_is_named_in_a_dest_list():
    stored = rf"::{{{items.APPLICATIONS}}}\{{1AC14E77-02E7-4E5D-B744-2EB1AE5198B7}}\a.exe"
    (entry,) = Read(automatic([Entry(1, stored, Link())]), AUTOMATIC).entries
    assert entry["target_path"] == r"Applications\System32\a.exe"


@pytest.mark.parametrize(
    ("arguments", "document"),
    [
        ("https://example.com/a.xlsx", "https://example.com/a.xlsx"),
        (r'"C:\My files\a.pdf"', r"C:\My files\a.pdf"),
        (r'/n /dde "\\s\x\cmd.txt" /q', r"\\s\x\cmd.txt"),
        (r"C:\My files\a - b.pdf /q", r"C:\My files\a - b.pdf"),
        ('--profile="Profile 1" https://example.com/', "https://example.com/"),
        ("ms-word:ofe|u|https://example.com/a.docx", "https://example.com/a.docx"),
        (
            r"/prefetch:11 /Query:3;4;1;a b;29538;-1;;;;0;C:\My; files\a b.avi;;;0;;",
            r"C:\My; files\a b.avi",
        ),
        (r"/Query:3;4;1;a;1;-1;;;;0;\\s\x\a.mp3;;;0;;", r"\\s\x\a.mp3"),
        (r'-profile "C:\p" -new-tab https://example.com/?a=b;c', "https://example.com/?a=b;c"),
        (r"--user-data-dir=C:\p https://example.com/", "https://example.com/"),
        (r'open -n 12 "C:\a b.txt"', r"C:\a b.txt"),
        (r'--file="C:\a b.txt" --line=3', r"C:\a b.txt"),
    ],
)
def test_a_document_in_the_arguments_is_the_target(arguments, document):
    link = link_to(VIEWER, arguments=arguments)
    read = Read(automatic([Entry(1, HASH, link)]), AUTOMATIC)
    for event in (read.link, *read.entries):
        assert (event["target_path"], event["target_source"]) == (document, "arguments")
        assert not {"target_size", "indicators"} & event.keys()


@pytest.mark.parametrize(
    "arguments",
    [
        "/v:host",
        '-load "work"',
        r"C:\a.txt C:\b.txt",
        "/c curl https://example.com/",
        r"--user-data-dir C:\p",
        "/prefetch:11 /Query:3;3;6;Play all music;29518;-1;;;;0;;;;2;;",
    ],
)
def test_other_arguments_leave_the_program_as_the_target(arguments):
    entry = Entry(1, HASH, link_to(VIEWER, arguments=arguments))
    assert Read(automatic([entry]), AUTOMATIC).link["target_path"] == VIEWER


def test_a_shortcut_or_an_entry_for_a_program_keeps_it_as_the_target():
    link = link_to(VIEWER, arguments=r"C:\a.pdf")
    assert Read(link).link["target_path"] == VIEWER
    assert Read(automatic([Entry(1, VIEWER, link)]), AUTOMATIC).link["target_path"] == VIEWER


@pytest.mark.parametrize(
    ("name", "program", "is_page"),
    [
        ("Recently closed", VIEWER, True),
        ("Tasks", VIEWER, False),
        ("Recent", r"C:\mshta.exe", False),
    ],
)
def test_a_custom_lists_item_is_its_page_but_a_task_or_command_is_not(name, program, is_page):
    link = link_to(program, arguments="--action=closed https://example.com/a")
    read = Read(custom(category(name, [link])), "1.customDestinations-ms")
    assert read.link["target_path"] == ("https://example.com/a" if is_page else program)


@pytest.mark.parametrize("key", [HASH, HASH.upper(), HASH[:9]])
def test_a_key_is_no_target(key):
    live = Entry(1, key, Link(arguments="/v:host"))
    read = Read(automatic([live], free=Entry(2, key).packed()), AUTOMATIC)
    assert [(each["path"], each.get("target_path")) for each in read.entries] == [(key, None)] * 2


@pytest.mark.parametrize(
    "text", ["@{Acme.Quill_1.0_x64__abc?ms-resource:///Resources/NewNote}", "ms-resource:NewNote"]
)
def test_a_reference_to_a_packages_text_is_shown_by_its_name(text):
    item = items.application(properties.store({properties.DISPLAY_NAME: text}))
    link = Link([item], description=text, properties={properties.TITLE: text})
    found = Read(custom(category(text, [link])), "1.customDestinations-ms").link
    shown = {found[name] for name in ("title", "category", "target_path")}
    assert shown == {"NewNote (resource name)"}
    assert found["link_summary"] == "Comment: NewNote (resource name)"
    assert found["description"] == text


@pytest.mark.parametrize(
    ("values", "name"),
    [({}, "<Unnamed installed program or update>"), ({properties.DISPLAY_NAME: "KB1"}, "KB1")],
)
def test_an_item_of_a_known_kind_is_never_called_unknown(values, name):
    link = Link([items.installed_program(properties.store(values))])
    assert Read(link).link["target_path"] == name


def test_a_key_is_not_shown_as_the_target_of_a_use():
    (entry,) = Read(automatic([], free=Entry(2, HASH).packed()), AUTOMATIC).entries
    columns = narrow_values(entry | {"use_kind": "jump list entry"}, File("a", "OS:/a", ""))
    assert columns["target"] == "(an item whose name is lost)"
