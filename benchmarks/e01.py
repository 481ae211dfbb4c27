"""What an E01 costs against the raw image of the same disk."""

import random
import string
from pathlib import Path

from benchmarks import data
from benchmarks.measuring import Cost, cost, peak, wall_and_cpu_ratios
from tests.builder import ewf
from tests.builder.ntfs import Ntfs

_ROUNDS = 5
_FILES, _FILES_IN_FOLDER, _SHORTCUTS = 400_000, 200, 50


def _disk_of_small_files(image: Path, files: int, most_words: int, mebibytes: int) -> Path:
    """Texts, and only a few shortcuts, so that inflating weighs as much as it can."""
    chance = random.Random(1)

    def word() -> bytes:
        return "".join(chance.choices(string.ascii_lowercase, k=chance.randint(2, 9))).encode()

    def file() -> tuple[str, bytes]:
        text = b" ".join(chance.choices(words, k=chance.randint(10, most_words)))
        return f"{chance.getrandbits(64):x}.txt", text

    words = [word() for _ in range(5000)]
    with Ntfs(image, mebibytes=mebibytes) as volume:
        for number in range(files // _FILES_IN_FOLDER):
            contents = [file() for _ in range(_FILES_IN_FOLDER)]
            volume.create_many(f"Data/{number // 50}/{number}", contents)
        for number in range(_SHORTCUTS):
            volume.create(f"Users/ann/Recent/{number}.lnk", bytes(data.link(number)))
    return image


def _run(command: str, image: Path) -> Cost:
    return cost("linktrail", command, image, "-o", "out.jsonl", may_warn=True)


def _compare(name: str, command: str, above: Path, below: Path) -> None:
    costs = wall_and_cpu_ratios(
        f"{command}, {name}", lambda: _run(command, above), lambda: _run(command, below), _ROUNDS
    )
    peak(f"{command}, E01", max(costs, key=lambda each: each.megabytes))


def _acquired(raw: Path) -> Path:
    return ewf.acquire(raw, raw.with_suffix(".ewf"))


def e01(scratch: Path) -> None:
    """Files that fit into their MFT records."""
    raw = _disk_of_small_files(scratch / "resident.raw", _FILES, most_words=60, mebibytes=1000)
    tenth = _disk_of_small_files(scratch / "tenth.raw", _FILES // 10, most_words=60, mebibytes=100)
    image, image_of_tenth = _acquired(raw), _acquired(tenth)
    for command in ("timeline", "carve"):
        _compare("E01 / raw", command, image, raw)
        _compare("E01 of 400,000 / 40,000 files", command, image, image_of_tenth)


def e01_larger(scratch: Path) -> None:
    """Files of up to 2 KB, most of which take a cluster."""
    raw = _disk_of_small_files(scratch / "larger.raw", _FILES, most_words=300, mebibytes=2000)
    image = _acquired(raw)
    for command in ("timeline", "carve"):
        _compare("E01 / raw", command, image, raw)
