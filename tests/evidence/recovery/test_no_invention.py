"""What is recovered without a mark is true, and what is whole gets no mark."""

import io
from random import Random

import pytest

from linktrail.evidence.reader import TolerantReader
from linktrail.evidence.reading import Evidence
from linktrail.evidence.recovery import carving
from linktrail.files.provenance import Source
from linktrail.formats.stream import Stream
from linktrail.timeline.builder import build_events
from linktrail.timeline.events import ENTRY
from tests.builder.basics import padded
from tests.builder.grown_lists import grown_list
from tests.builder.lists import automatic
from tests.support import AUTOMATIC, Read

SEEDS = range(8)
CLUSTER = 4096


def carved(data):
    for records in carving.carve(TolerantReader(io.BytesIO(data), len(data)), "cp1252"):
        events = build_events(Evidence(records.kind, jump_list=records), Source("a", "a", "a"))
        yield from (event for event in events if event.record)


def in_free_space(data):
    return [event for event in Read(automatic([], free=data), AUTOMATIC).events if event.record]


def truth(entry, is_entry):
    link = entry.link
    values = {
        "target_path": entry.path,
        "volume_label": link.volume.label,
        "drive_serial_number": link.volume.serial,
        "machine_identifier": link.tracker.machine,
        "working_directory": link.working_directory
        and link.working_directory.replace("\\", "\\\\"),
        "title": f"Title of {entry.number}",
    }
    if is_entry:
        return values | {"path": entry.path, "access_count": entry.count}
    return values | {"birth_droid_file_identifier": link.tracker.file}


def check(events, lists, data):
    """Return the share of the records that lie whole in `data` and came out without a mark."""
    entries = {entry.number: entry for each in lists for entry in each.entries}
    unmarked = set()
    for event in events:
        values, is_entry = event.attributes, event.data_type == ENTRY
        if "damage" in values:
            continue
        number = values["entry_number" if is_entry else "file_size"]
        expected = truth(entries[number], is_entry)
        assert "target_path" in values
        assert {name: values.get(name, value) for name, value in expected.items()} == expected
        unmarked.add((number, is_entry))
    whole = {
        (entry.number, is_entry)
        for each in lists
        for entry in each.entries
        for is_entry, raw in ((True, entry.packed(each.version)), (False, bytes(entry.link)))
        if raw in data
    }
    return len(unmarked & whole) / len(whole)


def clusters_of(data):
    return [padded(data[at : at + CLUSTER], CLUSTER) for at in range(0, len(data), CLUSTER)]


def two_lists(seed):
    chance = Random(seed)
    return chance, [grown_list(chance, chance.randint(10, 50), first) for first in (1, 101)]


@pytest.mark.parametrize("seed", SEEDS)
def test_whole_lists_give_every_record_once_wherever_they_lie(seed, monkeypatch):
    monkeypatch.setattr(carving, "CHUNK_SIZE", 1 << 15)
    chance, lists = two_lists(seed)
    data = b"".join(chance.randbytes(chance.randrange(40_000)) + each.data for each in lists)
    events = [*carved(data)]
    check(events, lists, data)
    assert len(events) == 2 * sum(len(each.entries) for each in lists)
    assert not any("damage" in event.attributes for event in events)
    assert all("volume_label" in event.attributes for event in events)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("recover", [carved, in_free_space])
def test_sectors_without_their_tables_give_nothing_false(seed, recover):
    _, lists = two_lists(seed)
    data = b"".join(each.data[512:] for each in lists)
    assert check(recover(data), lists, data) > 0.95


@pytest.mark.parametrize("seed", SEEDS)
def test_lists_whose_clusters_are_mixed_give_nothing_false(seed):
    chance, lists = two_lists(seed)
    left = [clusters_of(each.data) for each in lists]
    left.append([bytes(CLUSTER), chance.randbytes(CLUSTER)])
    data = b""
    while any(left):
        clusters = chance.choice(left)
        run = chance.randint(1, 4)
        data, clusters[:run] = data + b"".join(clusters[:run]), []
    assert check(carved(data), lists, data) > 0.95


@pytest.mark.parametrize("seed", SEEDS)
def test_a_list_that_is_cut_short_gives_nothing_false(seed):
    chance, (first, second) = two_lists(seed)
    cut = chance.randrange(len(first.data) // 1024, len(first.data) // 512) * 512
    data = first.data[:cut] + second.data
    assert check(carved(data), [first, second], data) > 0.95


def _bytes_by_offset(data, all_records):
    """Return the bytes of those records that have no mark."""
    file = Stream(data)
    return {
        stored.offset: file.at(stored.extents)
        for records in all_records
        for stored in records.records
        if not stored.problems
    }


@pytest.mark.parametrize("keeps_tables", [True, False])
def test_real_lists_are_carved_as_they_are_read(corpus, keeps_tables):
    unmarked = 0
    for path in corpus.rglob("*Destinations-ms"):
        data = path.read_bytes()
        proper = Read(data, path.name).evidence.jump_list
        expected = {each.offset: Stream(data).at(each.extents) for each in proper.records}
        raw = data if keeps_tables else bytes(8) + data[8:]
        reader = TolerantReader(io.BytesIO(raw), len(raw))
        found = _bytes_by_offset(raw, carving.carve(reader, "cp1252"))
        # What a proper reading lacks are stale copies of its records.
        assert found == {at: expected.get(at, found[at]) for at in found}, path
        unmarked += len(found)
    assert unmarked >= (475 if keeps_tables else 340)
