"""Links and DestList entries anywhere in raw bytes, in constant memory."""

import struct
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

import numpy

from linktrail.formats import dest_list, link_header
from linktrail.formats.link_budget import LinkBudget
from linktrail.formats.sectors import Area
from linktrail.formats.stream import Extent, Stream
from linktrail.timeline import recovery
from linktrail.timeline.records import JumpList

CHUNK_SIZE = 1 << 20  # also the longest record that is sure to be read whole

# Both records are looked for at a byte of 1: the first of a link's class identifier, and the top
# one of an entry's time, which has that value from 1829 to 2057.
_LINK_LEAD, _ENTRY_LEAD = 4, 107
_BEFORE, _AFTER = 112, 8  # what the search reads around that byte
_YEAR_1970 = 0x9D  # the time's second byte from the top
_MFT_RECORD_SIZE = 4096  # at most
_SECTOR = 512


def _starts(data: bytes) -> tuple[list[int], list[int]]:
    """Return where links may begin, and where entries do."""
    if len(data) < _BEFORE + _AFTER or 1 not in data:
        return [], []
    octets = numpy.frombuffer(data, numpy.uint8)
    words = numpy.ndarray((len(data) - 3,), "<u4", data, strides=(1,))
    ones = numpy.flatnonzero(octets[_BEFORE:-_AFTER] == 1) + _BEFORE
    before = octets[ones - 1]
    links = ones[before == 0]
    links = links[(octets[links + 1] == 0x14) & (words[links - _LINK_LEAD] == link_header.SIZE)]
    entries = ones[before >= _YEAR_1970] - _ENTRY_LEAD
    entries = entries[words[entries + 92] == 0]
    pins = words[entries + 108]
    entries = entries[(words[entries + 88] != 0) & ((pins == 0xFFFFFFFF) | (pins < 0x10000))]
    checked = [at for at in entries.tolist() if dest_list.checksum_holds(data, at)]
    return (links - _LINK_LEAD).tolist(), checked


def _restored_record(window: bytes, at: int) -> tuple[int, bytes] | None:
    """Return the start and true content of the MFT record that holds this offset, if one does.

    On disk the last two bytes of each of a record's sectors are replaced by a counter.
    """
    start = window.rfind(b"FILE", max(0, at - _MFT_RECORD_SIZE), at)
    while start >= 0:
        array_at, count = struct.unpack_from("<HH", window, start + 4)
        size = (count - 1) * _SECTOR
        if array_at in (42, 48) and count in (3, 9) and at < start + size <= len(window):
            record = bytearray(window[start : start + size])
            counter, *kept = (record[array_at + 2 * n :][:2] for n in range(count))
            ends = range(_SECTOR - 2, size, _SECTOR)
            if all(record[end : end + 2] == counter for end in ends):
                for end, original in zip(ends, kept, strict=True):
                    record[end : end + 2] = original
                return start, bytes(record)
        start = window.rfind(b"FILE", max(0, at - _MFT_RECORD_SIZE), start)
    return None


def _read(window: bytes, base: int, start: int, end: int, is_link: bool, code_page: str) -> JumpList:
    data = window[start:end]
    if resident := _restored_record(window, start):
        data = resident[1][start - resident[0] :]
    area = Area(Stream(data, [Extent(base + start, len(data))]), "carved", 0)
    found = JumpList("carved")
    if not is_link:
        found.entries.append(recovery.read_entry(area, 0, len(data), code_page))
    elif link_header.is_plausible(data, 0):
        stored = recovery.read_link(area, 0, len(data), LinkBudget(code_page, []))
        found.links += [stored] if stored else []
    return found


def carve(chunks: Iterable[bytes], code_page: str) -> Iterator[JumpList]:
    """Yield one record at a time. No chunk but the last may be shorter than an MFT record."""
    behind, position, done = bytes(_MFT_RECORD_SIZE), 0, -1
    for chunk, ahead in pairwise(chain(chunks, [b""])):
        # The chunks are searched apart, and copied into one window only where there is a find.
        reach = 2 * (_BEFORE + _AFTER)
        parts = (
            (-reach, behind[-reach:] + chunk[:reach]),
            (0, chunk),
            (max(0, len(chunk) - reach), chunk[-reach:] + ahead[:reach].ljust(reach, b"\0")),
        )
        found = {
            len(behind) + shift + at: is_link
            for shift, data in parts
            for is_link, starts in zip((True, False), _starts(data), strict=True)
            for at in starts
        }
        base = position - len(behind)
        if starts := sorted(at for at in found if done < base + at < position + len(chunk)):
            window = behind + chunk + ahead
            for start, following in pairwise([*starts, len(window)]):
                if found[start]:  # a link ends before the next one, wherever that is
                    following = window.find(link_header.SIGNATURE, start + 1, following + 20)
                    following = following if following >= 0 else len(window)
                end = max(following, start + (link_header.SIZE if found[start] else _BEFORE))
                records = _read(window, base, start, end, found[start], code_page)
                if records.links or records.entries:
                    yield records
            done = base + starts[-1]
        behind, position = chunk[-_MFT_RECORD_SIZE:], position + len(chunk)
