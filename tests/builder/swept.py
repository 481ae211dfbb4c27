"""Small disks and a collection with every kind of structure and status, for the sweep to damage."""

import zipfile
from pathlib import Path
from typing import NamedTuple

from tests.builder import collections, images
from tests.builder.collections import RECENT
from tests.builder.fat import ExFat, Fat
from tests.builder.links import Volume, link_to
from tests.builder.lists import Entry, automatic
from tests.builder.ntfs import Ntfs

_MADE, _FIRST, _LATEST = "2026-02-10 08:00:00.250000", "2026-03-02 08:12:05", "2026-03-03 12:31:46"
_LIST = f"{RECENT}/AutomaticDestinations/9b9cdc69c1c24e2b.automaticDestinations-ms"
_GPT_DATA = "ebd0a0a2-b9e5-4433-87c0-68b6b72699c7"
_TARGETS = "Work/plan.docx", "Work/Old/план.txt", "Work/zebra.txt", "top.txt"


class Evidence(NamedTuple):
    name: str  # of its file
    data: bytes
    contents: list[bytes]  # of its files, which are no structures


def _link(path: str, reference: tuple[int, int] = (0, 0), is_large: bool = True):
    """A large one lies in clusters, and a small one in its MFT record."""
    target = "C:\\" + path.replace("/", "\\")
    fields = {"arguments": path * (500 // len(path))} if is_large else {"items": None}
    return link_to(target, reference, unicode_info=True, **fields)


class _Writer:
    def __init__(self, volume: Ntfs | Fat | ExFat) -> None:
        self.volume = volume
        self.contents: list[bytes] = []

    def shortcut(self, name: str, link: object, folder: str = RECENT, **options: str) -> None:
        self.contents.append(bytes(link))
        self.volume.create(f"{folder}/{name}.lnk", bytes(link), _FIRST, _LATEST, **options)

    def targets_and_their_shortcuts(self, others: int) -> None:
        """The other files spread a folder over several sectors or index blocks."""
        for number in range(others):
            self.volume.create(f"Work/Some other file {number}.txt", b"x")
            self.volume.create(f"{RECENT}/Some other file {number}.txt", b"x")
        links = []
        for path in _TARGETS:
            made = self.volume.create(path, b"x", _MADE)
            links.append(_link(path, made if isinstance(made, tuple) else (0, 0)))
            self.shortcut(Path(path).name, links[-1])
            self.shortcut(f"{Path(path).stem} by path", _link(path, is_large=False))
        self.shortcut("never", _link("Work/never.txt"))
        self.shortcut("desk", _link("top.txt"), "Users/ann/Desktop")
        entries = [Entry(number, link.local_path, link) for number, link in enumerate(links[:2], 1)]
        self.contents.append(automatic(entries))
        self.volume.create(_LIST, self.contents[-1], _FIRST, _LATEST)


def _ntfs(folder: Path) -> _Writer:
    with Ntfs(folder / "ntfs", 4) as volume:
        writer = _Writer(volume)
        writer.targets_and_their_shortcuts(others=24)
        for name in ("moved", "recycled", "erased", "replaced"):
            reference = volume.create(f"Work/{name}.txt", b"x", _MADE)
            writer.shortcut(name, _link(f"Work/{name}.txt", reference))
        volume.rename("Work/moved.txt", "Elsewhere/Deep/moved.txt")
        volume.recycle("Work/recycled.txt", _LATEST)
        volume.replace("Work/replaced.txt")
        volume.delete("Work/erased.txt")
        writer.shortcut("deleted", _link("Work/deleted.txt"))
        volume.delete(f"{RECENT}/deleted.lnk")
    return writer


def _fat(volume: Fat | ExFat) -> _Writer:
    writer = _Writer(volume)
    writer.targets_and_their_shortcuts(others=6)
    writer.shortcut("deleted", _link("Work/deleted.txt"))
    volume.delete(f"{RECENT}/deleted.lnk")
    return writer


def _behind_mbr(writer: _Writer, folder: Path) -> Evidence:
    disk = images.partitioned([writer.volume.image], folder / "disk")
    return Evidence("disk.raw", disk.read_bytes(), writer.contents)


def _behind_gpt(writer: _Writer, folder: Path) -> Evidence:
    disk = images.gpt([(_GPT_DATA, writer.volume.image.read_bytes())], folder / "disk")
    return Evidence("disk.raw", disk.read_bytes(), writer.contents)


def _zip(method: int) -> Evidence:
    return Evidence("kape.zip", collections.zipped(collections.kape(), method), [])


_SERIAL = Volume().serial
KINDS = {
    "ntfs": lambda folder: _behind_mbr(_ntfs(folder), folder),
    "fat16": lambda folder: _behind_mbr(_fat(Fat(folder / "fat", 16, _SERIAL)), folder),
    "fat32": lambda folder: _behind_mbr(_fat(Fat(folder / "fat", 32, _SERIAL)), folder),
    "exfat": lambda folder: _behind_gpt(_fat(ExFat(folder / "fat", _SERIAL)), folder),
    "zip": lambda folder: _zip(zipfile.ZIP_DEFLATED),
    "stored zip": lambda folder: _zip(zipfile.ZIP_STORED),
}
