"""What deleted files and target status add to the command's time, among 400,000 small files."""

import sys
from dataclasses import replace
from pathlib import Path

from benchmarks import data
from benchmarks.measuring import Cost, cost, wall_and_cpu_ratios
from tests.builder import hive
from tests.builder.basics import app_id
from tests.builder.links import Link, Volume, link_to
from tests.builder.lists import Entry, automatic
from tests.builder.ntfs import Ntfs, Reference

_RECENT = f"Users/ann/{data.RECENT}"
_FILES_IN_FOLDER = 100
_SHORTCUTS, _LISTS, _ENTRIES = 1000, 20, 20
_WITHOUT_STATUS = """from linktrail.cli import main
from linktrail.file_systems import target_checks
target_checks.check_each = lambda *_, **__: set()
main.run()
"""


def _unrelated_files(volume: Ntfs, count: int) -> dict[str, Reference]:
    """One in ten is too large for its MFT record."""
    references = {}
    for first in range(0, count, _FILES_IN_FOLDER):
        folder = f"Data/{first // 10_000}/{first // _FILES_IN_FOLDER}"
        numbers = range(first, first + _FILES_IN_FOLDER)
        files = {f"file {n}.dat": b"%9d " % n * (5 if n % 10 else 150) for n in numbers}
        made = volume.create_many(folder, files.items())
        references.update(zip((f"{folder}/{name}" for name in files), made, strict=True))
    return references


def _link(number: int, path: str, reference: Reference) -> Link:
    target = link_to("C:\\" + path.replace("/", "\\"), reference)
    usual = data.link(number)
    return replace(
        usual,
        items=target.items,
        local_path=target.local_path,
        volume=Volume(),
        tracker=usual.tracker._replace(machine="ws-1"),
    )


def _change_target(volume: Ntfs, number: int, path: str) -> None:
    """Of ten targets, six stay where they are."""
    match number % 10:
        case 1:
            volume.rename(path, f"Archive/{number}.dat")
        case 2:
            volume.recycle(path, "2026-03-03 12:00:00", f"{number:06d}")
        case 3:
            volume.replace(path)
        case 4:
            volume.delete(path)


def big_disk(image: Path, files: int = 400_000) -> Path:
    """An NTFS volume of small files, a twentieth of them deleted, with a case of 1,020 files.

    Every link names another of the small files. A fifth of the shortcuts and lists are deleted.
    """
    if image.exists():
        return image
    with Ntfs(image, mebibytes=64 + files // 450) as volume:
        volume.create("Windows/System32/config/SYSTEM", hive.system_hive(computer="WS-1"))
        references = _unrelated_files(volume, files)
        paths, count = [*references], _SHORTCUTS + _LISTS * _ENTRIES
        targets = paths[1 :: files // count][:count]
        links = [_link(n, path, references[path]) for n, path in enumerate(targets)]
        case = {f"{_RECENT}/{n}.lnk": bytes(links[n]) for n in range(_SHORTCUTS)}
        for first in range(_SHORTCUTS, count, _ENTRIES):
            listed = enumerate(links[first : first + _ENTRIES], 1)
            name = f"{_RECENT}/AutomaticDestinations/{app_id(str(first))}.automaticDestinations-ms"
            case[name] = automatic([Entry(n, each.local_path, each) for n, each in listed])
        for path, content in case.items():
            volume.create(path, content, "2026-01-05 08:00:00", "2026-03-02 09:15:00")
        for number, path in enumerate(targets):
            _change_target(volume, number, path)
        for path in (*[*case][::5], *sorted({*paths[::20]} - {*targets})):
            volume.delete(path)
    return image


def _without_status(*arguments: object) -> Cost:
    """The command has no flag for it, so it is run with look-ups that find no volume."""
    return cost(sys.executable, "-c", _WITHOUT_STATUS, *arguments)


def status(scratch: Path) -> None:
    arguments = "timeline", big_disk(scratch / "big.raw"), "-o", "out.jsonl"
    wall_and_cpu_ratios(
        "with / without deleted files and target status",
        lambda: cost("linktrail", *arguments),
        lambda: _without_status(*arguments, "--no-deleted"),
        rounds=7,
    )
