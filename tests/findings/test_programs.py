import pytest
from plaso.parsers import filestat, winprefetch
from plaso.parsers.winreg_plugins import amcache, userassist

from linktrail.findings.case import Case
from linktrail.findings.origins import Origin
from tests.builder.basics import app_id
from tests.builder.lists import automatic, entry_for
from tests.findings.cases import add_file, rows

INSTALLED = r"{6D809377-6AF0-444B-8957-A3773F02200E}\Acme\quill.exe"


@pytest.mark.parametrize(
    ("event_class", "attribute", "value", "file", "hashed"),
    [
        (
            winprefetch.WinPrefetchExecutionEventData,
            "path_hints",
            [r"\PROGRAM FILES\ACME\QUILL.EXE"],
            "NTFS:a.pf",
            INSTALLED,
        ),
        (
            winprefetch.WinPrefetchExecutionEventData,
            "mapped_files",
            [r"\VOLUME{01d-2e}\TOOLS\QUILL.EXE [12-3]"],
            "NTFS:a.pf",
            r"F:\tools\quill.exe",
        ),
        (
            amcache.AMCacheFileEventData,
            "full_path",
            r"c:\program files\acme\quill.exe",
            "NTFS:Amcache.hve",
            INSTALLED,
        ),
        (
            userassist.UserAssistWindowsRegistryEventData,
            "value_name",
            INSTALLED,
            "NTFS:NTUSER.DAT",
            INSTALLED,
        ),
        (
            filestat.FileStatEventData,
            "filename",
            r"\Program Files\Acme\quill.exe",
            "NTFS:quill.exe",
            INSTALLED,
        ),
        (
            filestat.FileStatEventData,
            "filename",
            "/cases/C/Program Files/Acme/quill.exe",
            "OS:quill.exe",
            INSTALLED,
        ),
    ],
)
def test_an_unknown_app_id_is_named_by_a_path_elsewhere(
    event_class, attribute, value, file, hashed
):
    name = f"{app_id(hashed)}.automaticDestinations-ms"
    case = add_file(Case(), name, automatic([entry_for(1, r"C:\a")]))
    other = vars(event_class())
    assert attribute in other
    case.add({**other, attribute: value}, Origin("pc.E01 p1", file), 0, "Creation Time")
    (row,) = rows(case, "Programs")
    assert (row.cells["User"], row.cells["Program"].lower()) == ("jon", "quill.exe")
    assert row.cells["Named by"].lower() == f"hash of {hashed}".lower()
    assert row.evidence[0].file.path.endswith(file.partition(":")[2])
