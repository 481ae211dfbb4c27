import io
import re

import pyfsntfs
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from linktrail.file_systems.journal.changes import Changes
from linktrail.file_systems.journal.records import RecordReader, start_of_records
from linktrail.files.trees.streams import Joined
from tests.builder.basics import patched, u16, u32
from tests.builder.journal import CLOSE, PAGE, ROOT, Journal, packed

WHEN = "2026-05-04 08:00:00"
NAMES = [f"file {number:03}.txt" for number in range(200)]
LENGTH = 88  # of each of their records
IN_A_PAGE = PAGE // LENGTH


def content(data):
    return Joined([(io.BytesIO(data), len(data))])


def read(data):
    gaps = []
    return [*RecordReader(content(data), gaps.append, lambda: None).records(0)], gaps


def journal_of(names, **options):
    journal = Journal(**options)
    for number, name in enumerate(names):
        journal.add(WHEN, (100 + number, 1), ROOT, name, CLOSE)
    return journal


def names_and_gaps(data):
    records, gaps = read(data)
    return [each.name for each in records], [gap.offset for gap in gaps]


WHOLE = bytes(journal_of(NAMES))


@pytest.mark.parametrize("version", [2, 3])
def test_records_of_both_versions_are_read_across_pages_and_chunks(version):
    names = [f"{'ü' * (number % 200)}{number}" for number in range(6000)]
    records, gaps = read(bytes(journal_of(names, version=version)))
    assert ([each.name for each in records], gaps) == (names, [])
    assert (records[7].reference, records[7].parent) == (packed((107, 1)), packed(ROOT))


@pytest.mark.parametrize("version", [4, 9])
def test_another_version_is_skipped_by_its_length(version):
    journal = journal_of(["before"])
    journal.add_raw(u32(80) + u16(version, 0) + b"\xee" * 72)
    journal.add(WHEN, (1, 1), ROOT, "after", CLOSE)
    assert names_and_gaps(bytes(journal)) == (["before", "after"], [])


def test_zeros_before_and_after_the_records_are_no_loss():
    assert names_and_gaps(bytes(3 << 20) + WHOLE + bytes(3 << 20)) == (NAMES, [])


def test_a_cut_journal_gives_its_whole_records_and_the_place():
    assert names_and_gaps(WHOLE[: 3 * LENGTH + 30]) == (NAMES[:3], [3 * LENGTH])


@pytest.mark.parametrize("filling", [b"\0", b"\xff", b"\x41"])
def test_a_damaged_page_costs_its_own_records(filling):
    names, gaps = names_and_gaps(patched(WHOLE, PAGE, filling * PAGE))
    assert names == NAMES[:IN_A_PAGE] + NAMES[2 * IN_A_PAGE :]
    assert len(gaps) == 1 and IN_A_PAGE * LENGTH <= gaps[0] <= PAGE


@settings(max_examples=150)
@given(st.integers(0, len(WHOLE) // 512 - 2))
def test_no_zeroed_sector_goes_unnoticed_or_invents_a_name(sector):
    names, gaps = names_and_gaps(patched(WHOLE, 512 * sector, bytes(512)))
    assert {*names} < {*NAMES} and len(names) >= len(NAMES) - 7
    assert gaps or sector == 0  # which cannot be told from the sparse start


@settings(max_examples=100)
@given(st.integers(0, len(WHOLE) - 1), st.binary(min_size=1, max_size=16))
def test_no_change_of_bytes_raises_or_costs_more_than_a_page(offset, changed):
    assert (
        Changes(content(patched(WHOLE, offset, changed)), 0, lambda: None).count
        >= len(NAMES) - IN_A_PAGE - 2
    )


def test_a_sparse_start_of_gigabytes_is_not_read():
    class Sparse:
        size, bytes_read = (8 << 30) + len(WHOLE), 0

        def read_at(self, offset, size):
            self.bytes_read += size
            zeros = min(size, max((8 << 30) - offset, 0))
            return bytes(zeros) + WHOLE[max(offset - (8 << 30), 0) :][: size - zeros]

    sparse = Sparse()
    assert Changes(sparse, 0, lambda: None).count == len(NAMES)
    assert sparse.bytes_read < sparse.size // 50


def test_records_between_two_probes_are_found():
    data = bytes(2 * PAGE) + WHOLE + bytes(1 << 20)
    assert start_of_records(content(data), 0) <= 2 * PAGE


def test_the_records_are_those_that_libfsntfs_reads(journalled):
    volume = pyfsntfs.volume()
    volume.open(str(journalled.image))
    oracle, raw = volume.get_usn_change_journal(), []
    while record := oracle.read_usn_record():
        raw.append(record)
    records, _ = read(journalled.journal)
    assert [each.name for each in records] == [
        each[60:].decode("utf-16-le").rstrip("\0") for each in raw
    ]


def test_a_real_journal_reads_as_windows_lists_it(volumes):
    (path,) = volumes.rglob("usnjrnlj.bin")
    listing = path.with_suffix(".fsutil.txt").read_text("utf-8")
    pattern = r"Usn +: (\d+)\nFile name +: (.*)\n.*\nReason +: (0x\w+)"
    listed = [
        (int(usn), name, int(reasons, 16)) for usn, name, reasons in re.findall(pattern, listing)
    ]
    records, gaps = read(path.read_bytes())
    assert len(listed) > 200 and not gaps
    assert [(each.usn, each.name, each.reasons) for each in records][: len(listed)] == listed
