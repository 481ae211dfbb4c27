import random
import re

import pytest

from linktrail.errors import Failure
from linktrail.file_systems import target_checks
from tests.builder import ewf
from tests.builder.basics import patched, wide
from tests.builder.fat import ExFat, Fat
from tests.builder.links import Volume
from tests.builder.ntfs import Ntfs
from tests.file_systems.support import (
    FIRST,
    LIST,
    LIST_NAME,
    Walked,
    large_link,
    query,
    volume_references,
)

FILES = {f"Recent/{LIST_NAME}": LIST, "Recent/A shortcut.lnk": large_link(), "Work/A file": b"x"}


def with_history(volume):
    for path, data in FILES.items():
        volume.create(path, data, FIRST)
    for path in [*FILES][:2]:
        volume.delete(path)
    return volume.image


def ntfs_with_history(image):
    with Ntfs(image) as volume:
        return with_history(volume)


def ask(image, target):
    warnings = []
    return target_checks.check_target(target, volume_references(image), warnings.append), warnings


@pytest.mark.parametrize("reference", [None, (68, 1)])
def test_a_damaged_folder_gives_a_warning_and_no_status(reference, tmp_path):
    image = ntfs_with_history(tmp_path / "volume.raw")
    data = image.read_bytes()
    record = data.rindex(b"FILE0", 0, data.index(b"\x04\x00" + wide("Work", "")))
    target = query("Work/A file", reference, FIRST)
    assert ask(image, target)[0].status == "present"
    damaged = tmp_path / "damaged.raw"
    damaged.write_bytes(patched(data, record, b"BAAD"))
    assert ask(damaged, target) == (
        None,
        ["what became of a target cannot be told: MFT record 67 is damaged"],
    )


def test_a_failed_checksum_in_the_table_gives_a_warning_and_no_status(tmp_path):
    volume = ntfs_with_history(tmp_path / "volume.raw")
    image = ewf.acquire(volume, tmp_path)
    ewf.spoil_checksum(image, volume.read_bytes().index(wide("A file", "")))
    found, warnings = ask(image, query("Work/A file", (68, 1)))
    assert found is None and "damaged part of the image" in warnings[0]


def test_a_broken_chain_does_not_make_a_file_missing(tmp_path):
    volume = Fat(tmp_path / "volume.raw", serial=Volume().serial)
    for number in range(10):
        volume.create(f"Work/Another file {number}", b"", FIRST)
    first_clusters_link = 512 + 2 * 2
    volume.patch(first_clusters_link, bytes(2))
    by_the_second_table, _ = ask(volume.image, query("Work/Another file 9", created=FIRST))
    assert by_the_second_table.status == "present"
    target_checks.close_volumes()
    table_size = 512 * int.from_bytes(volume.image.read_bytes()[22:24], "little")
    volume.patch(first_clusters_link + table_size, bytes(2))
    found, warnings = ask(volume.image, query("Work/Another file 9", created=FIRST))
    assert found is None and "broken chain" in warnings[0]


MAKERS = {
    "ntfs": ntfs_with_history,
    "fat": lambda image: with_history(Fat(image, 12, Volume().serial)),
    "exfat": lambda image: with_history(ExFat(image, Volume().serial)),
}


@pytest.mark.parametrize("kind", MAKERS)
def test_any_damage_to_the_entries_is_told_in_plain_words(kind, tmp_path):
    data = MAKERS[kind](tmp_path / "volume.raw").read_bytes()
    marks = wide("9b9cd", ""), wide("A sho", ""), wide("A fil", ""), wide("Recen", "")
    places = [data.index(mark) for mark in marks]
    chance, image = random.Random(kind), tmp_path / "damaged.raw"
    for _ in range(60):
        damaged = bytearray(data)
        for _ in range(6):
            at = chance.choice(places) + chance.randrange(-240, 240)
            damaged[at] = chance.choice([0, 0xFF, chance.randrange(256)])
        image.write_bytes(damaged)
        try:
            warnings = Walked(image).warnings + ask(image, query("Work/A file", (68, 1), FIRST))[1]
        except Failure as failure:
            warnings = [str(failure)]
        target_checks.close_volumes()
        assert not re.search("unpack|codec|index out|NoneType", " ".join(warnings))
