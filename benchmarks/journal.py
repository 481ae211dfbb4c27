"""Reading a collected `$MFT` and a change journal: against plaso's parsers, and as they grow."""

from pathlib import Path

from benchmarks.measuring import cost, peak, wall_and_cpu_ratios
from tests.builder import images, journal_story
from tests.builder.basics import filetime
from tests.builder.journal import ROOT, Journal, copied_from, mft_record
from tests.builder.ntfs import Ntfs
from tests.support import STOCK

_START, _SECOND = filetime("2026-01-05 08:00:00"), 10_000_000
_COMPARED_RECORDS, _MILLION = 40_000, 1_000_000
_FILES_IN_FOLDER, _FILES_FOR_EACH_USE, _SHORTCUTS = 100, 250, 150
_RECORD_SIZE = 1024


def _busy_journal(count: int, recent: tuple[int, int]) -> Journal:
    """Files that are made and deleted, and now and then the use of a shortcut."""
    journal = Journal()
    for number in range(count // 4):
        when, is_use = _START + number * _SECOND, not number % _FILES_FOR_EACH_USE
        name = (
            f"{number // _FILES_FOR_EACH_USE % _SHORTCUTS}.docx.lnk"
            if is_use
            else f"temporary {number}.tmp"
        )
        file, folder = (100_000 + number, 2), recent if is_use else ROOT
        journal.delete(when, (file[0], 1), folder, name)
        journal.create(when, file, folder, name)
    return journal


def _grown_table(start: bytes, count: int, path: Path) -> None:
    with path.open("wb") as table:
        table.write(start)
        folder = ROOT
        for index in range(len(start) // _RECORD_SIZE, count):
            is_folder = not index % _FILES_IN_FOLDER
            name, parent = (f"folder {index}", ROOT) if is_folder else (f"file {index}.dat", folder)
            table.write(mft_record((index, 1), parent, name, (_START, _START), is_folder=is_folder))
            folder = (index, 1) if is_folder else folder


def _collection(folder: Path, count: int, start: bytes, recent: tuple[int, int]) -> Path:
    images.write_files(folder, {"C/$Extend/$J": bytes(_busy_journal(count, recent))})
    _grown_table(start, count, folder / "C/$MFT")
    return folder


def _volume(image: Path, files: int, records: int) -> tuple[Path, tuple[int, int]]:
    with Ntfs(image, mebibytes=16 + files // 500) as volume:
        recent = volume.reference(volume.folder(journal_story.RECENT))
        for first in range(0, files, _FILES_IN_FOLDER):
            volume.create_many(
                f"Data/{first}", ((f"{n}.dat", b"x") for n in range(_FILES_IN_FOLDER))
            )
        if records:
            _busy_journal(records, recent).write_to(volume)
    return image, recent


def _ours(source: Path) -> float:
    return min(cost("linktrail", "timeline", source, "-o", "out.jsonl").cpu for _ in range(5))


def _stock(parser: str, source: Path) -> float:
    quiet = "--single_process", "--status_view", "none", "--hashers", "none"
    arguments = *quiet, "--parsers", parser, "--storage_file", "out.plaso", source
    return cost("log2timeline", *arguments, env=STOCK).cpu


def _compare(parser: str, full: Path, empty: Path) -> None:
    """The same run on a source without the records shows what starting up takes."""
    stock, ours = _stock(parser, full), _ours(full)
    net_stock, net_ours = stock - _stock(parser, empty), ours - _ours(empty)
    print(
        f"plaso's {parser} / timeline, {_COMPARED_RECORDS:,} records, CPU: "
        f"{stock:.1f} s / {ours:.2f} s = {stock / ours:.0f}; "
        f"without start-up {net_stock:.1f} s / {net_ours:.2f} s",
        flush=True,
    )


def journal_against_plaso(scratch: Path) -> None:
    empty, _ = _volume(scratch / "empty.raw", files=0, records=0)
    with_files, _ = _volume(scratch / "files.raw", _COMPARED_RECORDS, records=0)
    with_journal, _ = _volume(scratch / "journal.raw", files=0, records=_COMPARED_RECORDS)
    tables = {"full/$MFT": copied_from(with_files, 0), "empty/$MFT": copied_from(empty, 0)}
    images.write_files(scratch, tables)
    _compare("mft", *(scratch / name for name in tables))
    _compare("usnjrnl", with_journal, empty)


def journal_growth(scratch: Path) -> None:
    image, recent = _volume(scratch / "start.raw", files=0, records=0)
    start = copied_from(image, 0)
    tenth, whole = (
        _collection(scratch / str(count), count, start, recent)
        for count in (_MILLION // 10, _MILLION)
    )
    costs = wall_and_cpu_ratios(
        "1,000,000 / 100,000 records in table and journal",
        lambda: cost("linktrail", "timeline", whole, "-o", "out.jsonl"),
        lambda: cost("linktrail", "timeline", tenth, "-o", "out.jsonl"),
    )
    peak("a million records in each", max(costs, key=lambda each: each.megabytes))
