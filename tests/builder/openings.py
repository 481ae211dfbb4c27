"""Documents that were opened, each with all the records that Windows writes."""

from collections import defaultdict
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from tests.builder.basics import app_id, object_id
from tests.builder.hive import system_hive
from tests.builder.links import Tracker, link_to
from tests.builder.lists import Entry, automatic
from tests.builder.ntfs import Ntfs

WORD, EXCEL = "Microsoft.Office.WINWORD.EXE.15", "Microsoft.Office.EXCEL.EXE.15"
QUICK_ACCESS, EXPLORER = "Microsoft.Windows.Explorer_RecentFiles", "Microsoft.Windows.Explorer"
RECORDS_OF_AN_OPENING = 6

_VOLUME = "5c1d2e3f-4a5b-4c6d-8e7f-90a1b2c3d4e6"


class Opening(NamedTuple):
    """The program's entry is half a second into `minute`, and the other records are around it."""

    user: str
    path: str
    program: str
    minute: str  # such as 2026-05-04 09:00


def _records(opening: Opening, number: int):
    """Yield the list or the shortcut of each record, with its link and its time."""
    path = PureWindowsPath(opening.path)
    tracker = Tracker("ws", _VOLUME, object_id(f"{opening.minute}:00", counter=number))
    file, folder = link_to(opening.path, tracker=tracker), link_to(str(path.parent))
    for place, link, seconds in (
        (f"Windows/Recent/{path.name}.lnk", file, "00.100000"),
        (f"Windows/Recent/{path.parent.name}.lnk", folder, "00.200000"),
        (opening.program, file, "00.500000"),
        (QUICK_ACCESS, file, "00.700000"),
        (EXPLORER, folder, "00.900000"),
        (f"Office/Recent/{path.name}.LNK", file, "02.300000"),
    ):
        yield place, link, f"{opening.minute}:{seconds}"


def write_volume(image: Path, host: str, openings: list[Opening]) -> Path:
    """Write openings that are all in different folders."""
    lists = defaultdict(list)
    with Ntfs(image) as volume:
        volume.create("Windows/System32/config/SYSTEM", system_hive(computer=host))
        for number, opening in enumerate(openings, 11):
            roaming = f"Users/{opening.user}/AppData/Roaming/Microsoft"
            for place, link, time in _records(opening, number):
                if "/" in place:
                    volume.create(f"{roaming}/{place}", bytes(link), time)
                else:
                    name = f"AutomaticDestinations/{app_id(place)}.automaticDestinations-ms"
                    entry = Entry(number, link.local_path, link, time)
                    lists[f"{roaming}/Windows/Recent/{name}"].append(entry)
        for path, entries in lists.items():
            volume.create(path, automatic(entries), entries[0].used, entries[-1].used)
    return image
