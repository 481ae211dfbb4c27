"""How the time grows with a collector's log, and with the timelines of one name."""

import time
from pathlib import Path

from benchmarks import data
from benchmarks.measuring import ratio, timeline
from linktrail.findings.name_collisions import distinctions
from tests.builder import collections, images

_FEW, _MANY = 500, 5000
_FIRST_IDEOGRAPH = 0x4E00
_FILES_OF_A_MACHINE = 40


def _collection(folder: Path, count: int, encoding: str) -> Path:
    """The names differ only in a character that Windows-1252 lacks."""
    names = (f"Users/ann/{data.RECENT}/{chr(_FIRST_IDEOGRAPH + n)}.lnk" for n in range(count))
    files = {name: bytes(data.link(number)) for number, name in enumerate(names)}
    created, modified = collections.logged_times(0)
    times = {"CreatedOnUtc": created, "ModifiedOnUtc": modified}
    log = collections.kape_log([row | times for row in collections.kape_rows(files)])
    logs = {collections.KAPE_LOG: log.encode(encoding, "replace")}
    return images.write_files(folder, {**collections.under("C", files), **logs})


def _telling_apart(count: int) -> float:
    """Return the CPU time for clones, which have the same paths and half of the same hashes."""
    files = [
        ("disk.E01", f"{timeline:012x}", f"{file}.lnk", f"{file % 2 * timeline:064x}")
        for timeline in range(count)
        for file in range(_FILES_OF_A_MACHINE)
    ]
    start = time.process_time()
    distinctions(files)
    return time.process_time() - start


def _growth(scratch: Path, encoding: str) -> None:
    few, many = (_collection(scratch / f"{encoding}{n}", n, encoding) for n in (_FEW, _MANY))
    name = f"CPU, {_MANY:,} / {_FEW:,} shortcuts with a log in {encoding}"
    ratio(name, lambda: timeline(many).cpu, lambda: timeline(few).cpu, rounds=2)


def logs(scratch: Path) -> None:
    for encoding in ("utf-8", "cp1252"):
        _growth(scratch, encoding)
    name = "CPU, telling apart 10,000 / 1,000 timelines of one name"
    ratio(name, lambda: _telling_apart(10_000), lambda: _telling_apart(1000))
