"""The made-up case on the sample image.

On the workstation ws-014, in the first days of March 2026, the profile `mara` opens merger notes
that came from the laptop lt-007, reads reviews on the HR share, and copies a budget to a USB
stick, from which it also runs an archiver. An entry for a salary sheet on that stick is gone from
Quick Access. A shortcut that poses as an invoice has appeared in the Startup folder.
"""

import base64
import os
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from tests.builder import images, items, properties
from tests.builder.basics import app_id, microseconds, object_id, padded, wide
from tests.builder.links import CLASS, Link, Tracker, Volume, link_to
from tests.builder.lists import Entry, automatic, category, custom

_ROAMING = "Users/mara/AppData/Roaming/Microsoft"
_RECENT = f"{_ROAMING}/Windows/Recent"
_STICK = Volume(0x307A8A81, "KINGSTON", 2)
_DISK_ID, _LAPTOP_DISK_ID = (
    "7c1d52a0-3b9e-4f60-8a17-52d0c4e9b7f2",
    "b40e96c2-58d1-4a7b-9c03-e6f1a2d84b55",
)
_SERVER_DISK_ID = "2f8a6e14-c7b0-4d39-b5e2-90a3d1c67f48"
_NOTES_ID = object_id("2026-02-16 07:52:10", "3c:52:82:4e:10:77")
_POWERSHELL = r"C:\Windows\System32\WindowsPowerShell\v1.0\powershell.exe"


class File(NamedTuple):
    data: bytes
    written: str


def _here(counter: int) -> Tracker:
    return Tracker(
        "ws-014", _DISK_ID, object_id("2026-03-02 07:58:41", "d4:be:d9:61:a2:0c", counter)
    )


def _times(created: str, modified: str, accessed: str | None = None) -> dict[str, str]:
    return {
        "created": created,
        "modified": modified,
        "accessed": accessed or max(created, modified),
    }


def _entry(number: int, link: Link, used: str, count: int = 1, pin: int = -1) -> Entry:
    return Entry(number, link.local_path or f"{link.share}\\{link.suffix}", link, used, count, pin)


_BUDGET = link_to(
    r"C:\Users\mara\Documents\budget.txt",
    (28205, 4),
    size=5120,
    tracker=_here(1),
    **_times("2026-01-12 10:04:31.118000", "2026-03-02 09:14:07.402000"),
)
_BUDGET_COPY = link_to(
    r"E:\plans\budget.txt",
    size=5120,
    volume=_STICK,
    tracker=Tracker("ws-014"),
    **_times("2026-03-03 17:41:26.370000", "2026-03-02 09:14:08", "2026-03-03 00:00:00"),
)
_SALARIES = link_to(
    r"E:\plans\salaries.xlsx",
    size=91648,
    volume=_STICK,
    tracker=Tracker("ws-014", file=object_id("2026-03-02 07:58:41", "d4:be:d9:61:a2:0c", 9)),
    **_times("2026-03-03 17:42:03.510000", "2026-02-27 15:20:44", "2026-03-03 00:00:00"),
)
_ARCHIVER = link_to(
    r"E:\tools\packrat.exe",
    size=734208,
    volume=_STICK,
    **_times("2025-11-20 19:02:14.900000", "2025-11-20 18:55:30", "2026-03-03 00:00:00"),
)
_ARCHIVE = link_to(
    r"E:\plans\q1.zip",
    size=402113,
    volume=_STICK,
    **_times("2026-03-03 17:47:12.640000", "2026-03-03 17:47:20", "2026-03-03 00:00:00"),
)
_REVIEWS = link_to(
    r"\\files\hr\reviews.xlsx",
    size=48213,
    mapped_drive="H:",
    tracker=Tracker(
        "files", _SERVER_DISK_ID, object_id("2026-01-05 06:00:12", "00:15:5d:20:01:0a")
    ),
    **_times("2026-01-19 13:30:55.281000", "2026-02-26 11:02:19.733000"),
)
_NOTES_ON_LAPTOP = link_to(
    r"D:\deals\merger-notes.docx",
    (911, 2),
    size=20480,
    volume=Volume(0x9C44D1E7, "Data"),
    tracker=Tracker("lt-007", _LAPTOP_DISK_ID, _NOTES_ID),
    **_times("2026-02-16 08:31:02.664000", "2026-02-16 09:58:47.125000"),
)
_NOTES = link_to(
    r"C:\Users\mara\Documents\merger-notes.docx",
    (28311, 2),
    size=23552,
    tracker=Tracker("ws-014", _DISK_ID, _NOTES_ID, _LAPTOP_DISK_ID),
    properties={properties.SID: "S-1-5-21-1111111111-2222222222-3333333333-1104"},
    **_times("2026-02-16 08:31:02.664000", "2026-03-02 11:26:40.839000"),
)
_AGENDA = link_to(
    r"C:\Users\mara\OneDrive\agenda.docx",
    (28460, 1),
    size=14336,
    tracker=_here(2),
    **_times("2026-03-02 14:02:11.457000", "2026-03-02 14:09:58.016000"),
)
_PHOTO = Link(
    [
        items.root(items.MY_COMPUTER),
        items.device(
            "Pixel 8",
            r"\\?\usb#vid_18d1&pid_4ee1#0a1b2c3d4e#{6ac27878-a6fa-4155-ba85-f98f491d4f33}",
        ),
        items.device_storage("Internal shared storage"),
        items.device_file("DCIM"),
        items.device_file("whiteboard.jpg", "2026-03-02 15:31:09", "2026-03-02 15:31:08"),
    ]
)
_INVOICE = link_to(
    _POWERSHELL,
    size=455680,
    icon_location=r"%ProgramFiles%\Reader\invoice.pdf",
    show_command=7,
    arguments=" " * 260 + f"-w hidden -enc {base64.b64encode(wide('echo hello', '')).decode()}",
    volume=Volume(0x0BADC0DE, ""),
    tracker=Tracker(
        "build-pc",
        "d6e0b3f8-1a42-4c95-87db-3f5c90e2a716",
        object_id("2026-02-21 22:14:05", "08:00:27:5a:3c:91"),
    ),
    **_times("2025-06-05 12:06:22.301000", "2025-06-05 12:06:22.317000"),
)
_CHROME = link_to(
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    (4410, 3),
    size=3210336,
    tracker=_here(3),
    **_times("2025-09-08 09:12:40.552000", "2026-02-18 02:40:15.204000"),
)
_TODO = link_to(
    r"C:\Users\jon\Desktop\todo.txt",
    (30112, 1),
    size=312,
    tracker=_here(4),
    **_times("2026-03-04 08:20:15.093000", "2026-03-04 08:24:50.771000"),
)


def _chrome(title: str, arguments: str) -> Link:
    return replace(_CHROME, arguments=arguments, properties={properties.TITLE: title})


def _list(
    program: str, *entries: Entry, profile: str = "mara", **options: object
) -> dict[str, File]:
    name = f"{_RECENT}/AutomaticDestinations/{app_id(program)}.automaticDestinations-ms"
    written = max(str(entry.used) for entry in entries)
    data = automatic(entries, 6, modified=written, **options)  # type: ignore[arg-type]
    return {name.replace("mara", profile): File(data, written)}


def files() -> dict[str, File]:
    """Return the files of the volume by their paths."""
    notepad = r"{1AC14E77-02E7-4E5D-B744-2EB1AE5198B7}\notepad.exe"
    removed = _entry(3, _SALARIES, "2026-03-03 17:44:51.206000")
    remote = Link(environment=r"%windir%\system32\mstsc.exe", arguments='/v:"jump.example.com"')
    browser = custom(
        category("Most visited", [_chrome("Intranet", "https://intranet.example.com/")]),
        category(
            "Tasks", [_chrome("New window", ""), _chrome("New Incognito window", "--incognito")]
        ),
    )
    leftover = CLASS + bytes(_chrome("Send large files", "https://transfer.example.net/"))
    shortcuts = {
        f"{_RECENT}/budget.txt.lnk": (_BUDGET_COPY, "2026-03-03 17:43:10"),
        f"{_RECENT}/packrat.exe.lnk": (_ARCHIVER, "2026-03-03 17:46:31"),
        f"{_RECENT}/reviews.xlsx.lnk": (_REVIEWS, "2026-03-03 10:05:44"),
        f"{_RECENT}/whiteboard.jpg.lnk": (_PHOTO, "2026-03-02 15:40:02"),
        f"{_ROAMING}/Office/Recent/merger-notes.docx.LNK": (_NOTES, "2026-03-02 11:26:41"),
        f"{_ROAMING}/Windows/Start Menu/Programs/Startup/Invoice.pdf.lnk": (
            _INVOICE,
            "2026-03-04 06:12:33",
        ),
        f"{_ROAMING}/Internet Explorer/Quick Launch/User Pinned/TaskBar/Google Chrome.lnk": (
            _CHROME,
            "2025-09-08 09:13:02",
        ),
        "Users/mara/Desktop/merger-notes (laptop).lnk": (_NOTES_ON_LAPTOP, "2026-02-16 10:01:15"),
    }
    return {
        **{name: File(bytes(link), written) for name, (link, written) in shortcuts.items()},
        **_list(
            notepad,
            _entry(2, _BUDGET_COPY, "2026-03-03 17:43:10.482000", 3, pin=0),
            _entry(1, _BUDGET, "2026-03-02 09:14:07.519000", 7),
        ),
        **_list(notepad, _entry(1, _TODO, "2026-03-04 08:24:50.902000", 2), profile="jon"),
        **_list(
            "Microsoft.Office.EXCEL.EXE.15", _entry(1, _REVIEWS, "2026-03-03 10:05:44.260000", 2)
        ),
        **_list(
            "Microsoft.Office.WINWORD.EXE.15",
            _entry(2, _AGENDA, "2026-03-02 14:09:58.311000"),
            _entry(1, _NOTES, "2026-03-02 11:26:41.077000", 4),
        ),
        **_list(_ARCHIVER.local_path or "", _entry(1, _ARCHIVE, "2026-03-03 17:47:20.655000")),
        **_list(
            "Microsoft.Windows.RemoteDesktop",
            Entry(1, "4f1c9a7be2d05368", remote, "2026-03-03 18:02:37.140000"),
        ),
        **_list(
            "Microsoft.Windows.Explorer_RecentFiles",
            _entry(4, _ARCHIVE, "2026-03-03 17:47:20.701000"),
            _entry(2, _REVIEWS, "2026-03-03 10:05:44.318000", 2),
            _entry(1, _NOTES, "2026-03-02 11:26:41.130000", 4),
            free=padded(removed.packed(6), 512) + bytes(_SALARIES),
        ),
        f"{_RECENT}/CustomDestinations/{app_id('Chrome')}.customDestinations-ms": File(
            browser + leftover, "2026-03-03 17:55:09"
        ),
        "Users/mara/Documents/budget.txt": File(
            b"Made-up figures.\r\n".ljust(5120), "2026-03-02 09:14:07"
        ),
        "Windows/System32/drivers/etc/hosts": File(
            b"127.0.0.1 localhost\r\n", "2025-06-05 12:06:22"
        ),
    }


def write_folder(folder: Path) -> Path:
    """Write the files, each with the time at which it was last written."""
    for name, (data, written) in files().items():
        images.write_files(folder, {name: data})
        os.utime(folder / name, ns=(microseconds(written) * 1000,) * 2)
    for path in (folder, *folder.rglob("*")):
        if path.is_dir():
            os.utime(path, ns=(microseconds("2025-09-08 09:00:00") * 1000,) * 2)
    return folder


def write_image(image: Path) -> Path:
    """Write the case as an E01 of a partitioned disk."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        volume = images.ntfs(write_folder(scratch / "files"), scratch / "volume.raw")
        return images.e01(images.partitioned([volume], scratch / "disk.raw"), image)
