"""Records that mislead a query: by a path's words, case or length, or by a path's later date."""

from tests.builder import items
from tests.builder.basics import app_id
from tests.builder.links import Link, Volume, link_to
from tests.builder.lists import Entry, automatic
from tests.builder.openings import QUICK_ACCESS
from tests.support import AUTOMATIC

_RECENT = "Users/tess/AppData/Roaming/Microsoft/Windows/Recent"
_DEEP = "\\".join(["a folder with a long name"] * 11)

# Each path with the tags that it earns as the target of a use.
ORDINARY = {
    r"C:\Users\tess\OneDrive - Example Ltd\plan.docx": {"cloud_folder"},
    r"C:\Users\tess\Dropbox (Team)\setup.MSI": {"cloud_folder", "program_started"},
    r"G:\My Drive\plan.docx": {"cloud_folder"},
    r"C:\Users\tess\Box\plan.docx": {"cloud_folder"},
    r"C:\Users\tess\OneDrive\windows tips.txt": {"cloud_folder"},
    "https://example.sharepoint.com/sites/plan.docx": {"cloud_folder"},
    r"C:\Users\tess\Documents\dropbox invoice.pdf": set(),
    r"C:\Users\tess\Not OneDrive\plan.docx": set(),
    r"C:\Users\tess\my\drive\plan.docx": set(),
    r"C:\Users\tess\Documents\Box\plan.docx": set(),
    r"C:\Users\tess\AppData\Local\Microsoft\OneDrive\log.txt": set(),
    r"C:\Program Files\Dropbox\Dropbox.exe": {"program_started"},
    r"C:\Tools\Mixed.ExE": {"program_started"},
    r"C:\Windows\System32\eventvwr.msc": {"program_started"},
    r"C:\Tools\setup.exe\notes.txt": set(),
    r"C:\Tools\setup.exe.txt": set(),
    "https://www.example.com": set(),
    r"\\files\hr\run.scr": {"network_share", "program_started"},
    r"\\wslserver\data\plan.docx": {"network_share"},
    r"\\WSL$\Debian\etc\hosts": set(),
    r"\\wsl.localhost\Debian\etc\hosts": set(),
    r"C:\share\cloud\program\pinned\moved": set(),
}
LONG_OR_ODDLY_SPELLED = {
    r"C:\USERS\TESS\ONEDRIVE\PLAN.DOCX": {"cloud_folder"},
    rf"C:\{_DEEP}\Nextcloud\plan.docx": {"cloud_folder"},
    rf"C:\{_DEEP}\tool.exe": {"program_started"},
    rf"\\files\hr\{_DEEP}\plan.docx": {"network_share"},
    rf"C:\{_DEEP}\plan.docx": set(),
}
TAGS = ORDINARY | LONG_OR_ODDLY_SPELLED

_OTHERS = [
    Link(local_path="C:\\Users\\", share=r"\\pc\Users", suffix="shared from here.txt"),
    link_to(r"D:\disc.txt", volume=Volume(drive_type=5)),
    link_to(r"Z:\mapped.txt", volume=Volume(drive_type=4)),
]

# A user whose name has another's in it. Quick Access has followed two of her files since their use.
SECOND_USER, LATER_STICK = "mara lee", "1A7E-0001"
_MOVED = "2026-04-20 10:00:00"
_FOLLOWED = [
    link_to(r"F:\later.txt", volume=Volume(0x1A7E0001, "LATER", 2), accessed=_MOVED),
    link_to(r"\\files\later\later.pdf", accessed=_MOVED),
]


def _followed():
    recent = _RECENT.replace("tess", SECOND_USER)
    entries = [
        Entry(number, link.local_path or rf"{link.share}\{link.suffix}", link)
        for number, link in enumerate(_FOLLOWED, 1)
    ]
    name = f"{app_id(QUICK_ACCESS)}.automaticDestinations-ms"
    return {f"{recent}/AutomaticDestinations/{name}": automatic(entries)}


def files():
    """Return each path as an entry, as a Recent shortcut and as a shortcut that shows no use."""
    links = {path: Link([items.uri(path)]) if "://" in path else link_to(path) for path in TAGS}
    entries = [Entry(number, *each) for number, each in enumerate(links.items(), 1)]
    found = {f"{_RECENT}/AutomaticDestinations/{AUTOMATIC}": automatic(entries)}
    for number, link in enumerate([*links.values(), *_OTHERS]):
        found[f"{_RECENT}/{number}.lnk"] = bytes(link)
        found[f"Users/tess/Desktop/{number}.lnk"] = bytes(link)
    return found | _followed()
