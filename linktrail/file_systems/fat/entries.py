"""The entries of a FAT or exFAT folder, deleted ones included."""

import struct
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from linktrail.file_systems.fat.times import Stamp, Stamps
from linktrail.file_systems.fat.volume import ENTRY_SIZE, FatVolume
from linktrail.images.damage import Run

LOST_LETTERS = "_"  # as The Sleuth Kit writes them
OWN_AND_PARENT = ".", ".."
_FOLDER, _LABEL = 0x10, 0x08
_BLOCK = 64 << 10

# FAT. Name, attributes, case, the creation's hundredths, time and date, the first cluster's upper
# half, the modification's time and date, the lower half, size.
_SHORT = struct.Struct("<11sBBBHH2xHHHHI")
_LONG = struct.Struct("<B10sBxB12s2x4s")  # number, letters, attributes, checksum, letters, letters
_LONG_ATTRIBUTES, _ATTRIBUTES_AT = 0x0F, 11
_DELETED, _ESCAPED_DELETED = 0xE5, 0x05
_BASE_LENGTH = 8
_LOWER_BASE, _LOWER_EXTENSION = 0x08, 0x10
_MOST_LONG_PARTS = 20
_OEM_CODE_PAGE = "cp437"  # a guess: nothing on the volume says it

# exFAT. Further entries, attributes, time and date of creation and of modification, their
# hundredths, their zones.
_FILE = struct.Struct("<xB2xH2xHHHH4xBBBB")
_STREAM = struct.Struct("<xBxB4xQ4xIQ")  # flags, name's length, written size, cluster, size
_FILE_TYPE, _STREAM_TYPE, _NAME_TYPE, _IN_USE = 0x05, 0x40, 0x41, 0x80
_IN_ONE_PIECE = 2
_LETTERS_AT = 2
_SET_CHECKSUM = slice(2, 4)


class Slot(NamedTuple):
    offset: int  # in the volume
    data: bytes


@dataclass(slots=True, eq=False)
class Entry:
    offset: int  # in the volume
    name: str
    is_deleted: bool
    is_folder: bool
    first_cluster: int
    size: int
    stamps: Stamps
    short_name: str = ""
    is_in_one_piece: bool = False  # only exFAT says so
    unwritten_size: int = 0  # of its end, which reads as zeros; likewise

    @property
    def name_is_guessed(self) -> bool:
        return self.name == self.short_name and not self.name.isascii()


def filled_slots(volume: FatVolume, runs: Sequence[Run]) -> list[list[Slot]]:
    """Return a folder's slots up to its end mark, and then each row of slots that follows it."""
    rows: list[list[Slot]] = [[]]
    has_ended = False
    for run in runs:
        end = run.volume_offset + run.size - run.size % ENTRY_SIZE
        for offset in range(run.volume_offset, end, _BLOCK):
            block = volume.bytes.read_at(offset, min(_BLOCK, end - offset))
            filled = len(block.rstrip(b"\0"))
            for at in range(0, filled, ENTRY_SIZE):
                if block[at] and has_ended:
                    rows.append([])
                if not (has_ended := not block[at]):
                    rows[-1].append(Slot(offset + at, block[at : at + ENTRY_SIZE]))
            has_ended |= filled <= len(block) - ENTRY_SIZE
    return rows


def _text(letters: bytes) -> str:
    return letters.decode("utf-16-le", "surrogatepass")


def _checksum(stored_name: bytes) -> int:
    total = 0
    for byte in stored_name:
        total = ((total >> 1 | total << 7) + byte) & 0xFF
    return total


def _short_name(stored: bytes, case: int) -> str:
    first = {_DELETED: LOST_LETTERS.encode(), _ESCAPED_DELETED: bytes([_DELETED])}
    name = (first.get(stored[0], stored[:1]) + stored[1:]).decode(_OEM_CODE_PAGE)
    base, extension = name[:_BASE_LENGTH].rstrip(" "), name[_BASE_LENGTH:].rstrip(" ")
    base = base.lower() if case & _LOWER_BASE else base
    extension = extension.lower() if case & _LOWER_EXTENSION else extension
    return f"{base}.{extension}" if extension else base


def _belongs_to(stored: bytes, long_name: str, checksum: int) -> bool:
    """Whether a long name is this short one's, whose first letter deletion may have replaced."""
    if stored[0] != _DELETED:
        return _checksum(stored) == checksum
    first = long_name.lstrip(". ")[:1].upper()
    is_kept_as_it_is = first.isascii() and first.isalnum()
    return not is_kept_as_it_is or _checksum(first.encode() + stored[1:]) == checksum


def _long_name(parts: Sequence[bytes], stored: bytes, short_name: str) -> str | None:
    """The parts lie before the short name, last first, and new entries take the earliest."""
    letters, name, has_end = b"", "", False
    checksum = _LONG.unpack(parts[-1])[3] if parts else 0
    for part in reversed(parts):
        number, first, _, own_checksum, second, third = _LONG.unpack(part)
        if has_end or own_checksum != checksum or (number == _DELETED) != (stored[0] == _DELETED):
            break
        letters += first + second + third
        name, end, _ = _text(letters).partition("\0")
        has_end = bool(end)
    if not name or not _belongs_to(stored, name, checksum):
        return None
    _, dot, extension = short_name.partition(".")
    has_its_extension = name.rpartition(".")[2].upper().startswith(extension.upper())
    is_whole = has_end or has_its_extension or stored[0] != _DELETED
    return name if is_whole else f"{name}{LOST_LETTERS}{dot}{extension}"


def _fat_stamps(data: bytes) -> Stamps:
    _, _, _, hundredths, created_time, created_date, _, time, date, _, _ = _SHORT.unpack(data)
    return Stamps(Stamp(created_date, created_time, hundredths), Stamp(date, time))


def _fat_entry(slot: Slot, long_parts: Sequence[bytes], is_fat32: bool) -> Entry:
    stored, attributes, case, *_, upper_half, _, _, lower_half, size = _SHORT.unpack(slot.data)
    short_name = _short_name(stored, case)
    return Entry(
        offset=slot.offset,
        name=_long_name(long_parts, stored, short_name) or short_name,
        short_name=short_name,
        is_deleted=stored[0] == _DELETED,
        is_folder=bool(attributes & _FOLDER),
        first_cluster=(upper_half << 16 if is_fat32 else 0) | lower_half,
        size=size,
        stamps=_fat_stamps(slot.data),
    )


def _fat_entries(slots: Iterable[Slot], is_fat32: bool) -> Iterator[Entry]:
    long_parts: list[bytes] = []
    for slot in slots:
        attributes = slot.data[_ATTRIBUTES_AT]
        if attributes == _LONG_ATTRIBUTES:
            long_parts.append(slot.data)
            continue
        if not attributes & _LABEL:
            yield _fat_entry(slot, long_parts[-_MOST_LONG_PARTS:], is_fat32)
        long_parts = []


def _exfat_stamps(data: bytes) -> Stamps:
    fields = _FILE.unpack_from(data)
    created_time, created_date, time, date = fields[2:6]
    created_hundredths, hundredths, created_zone, zone = fields[6:]
    return Stamps(
        created=Stamp(created_date, created_time, created_hundredths, created_zone),
        modified=Stamp(date, time, hundredths, zone),
    )


def _fails_checksum(entries: bytes) -> bool:
    """A set that goes on with a vendor's entries is not checked."""
    total = 0
    for byte in entries[: _SET_CHECKSUM.start] + entries[_SET_CHECKSUM.stop :]:
        total = ((total >> 1 | total << 15) + byte) & 0xFFFF
    is_whole = len(entries) == (entries[1] + 1) * ENTRY_SIZE
    return is_whole and total != int.from_bytes(entries[_SET_CHECKSUM], "little")


def _exfat_entry(file: Slot, stream: bytes, name_parts: Sequence[bytes]) -> Entry:
    _, attributes, *_ = _FILE.unpack_from(file.data)
    flags, name_length, written_size, first_cluster, size = _STREAM.unpack(stream)
    letters = b"".join(part[_LETTERS_AT:] for part in name_parts)[: 2 * name_length]
    return Entry(
        offset=file.offset,
        name=_text(letters) + (LOST_LETTERS if len(letters) < 2 * name_length else ""),
        is_deleted=not file.data[0] & _IN_USE,
        is_folder=bool(attributes & _FOLDER),
        first_cluster=first_cluster,
        size=size,
        stamps=_exfat_stamps(file.data),
        is_in_one_piece=bool(flags & _IN_ONE_PIECE),
        unwritten_size=max(size - written_size, 0),
    )


def _exfat_sets(slots: Iterable[Slot]) -> Iterator[list[Slot]]:
    """Yield each file's own entry, with the stream's and the name's that follow it."""
    found: list[Slot] = []
    for slot in slots:
        expected = _STREAM_TYPE if len(found) == 1 else _NAME_TYPE
        if found and slot.data[0] == expected | found[0].data[0] & _IN_USE:
            found.append(slot)
            continue
        yield found
        found = [slot] if slot.data[0] & ~_IN_USE == _FILE_TYPE else []
    yield found


def entries_in(volume: FatVolume, slots: Iterable[Slot]) -> Iterator[Entry]:
    """On FAT a folder's first two are `.` and `..`, except in the root."""
    if not volume.is_exfat:
        yield from _fat_entries(slots, volume.is_fat32)
        return
    for found in _exfat_sets(slots):
        if len(found) > 2:
            file, stream, *name_parts = found
            yield _exfat_entry(file, stream.data, [part.data for part in name_parts])


def read_folder(volume: FatVolume, runs: Sequence[Run]) -> Iterator[Entry]:
    """Yield a folder's entries, up to its end mark."""
    return entries_in(volume, filled_slots(volume, runs)[0])


def ends_within_an_entry(volume: FatVolume, slots: Sequence[Slot]) -> bool:
    """Whether the last of these slots is of a file in use, and calls for another."""
    if not volume.is_exfat:
        last = slots[-1].data if slots else bytes(ENTRY_SIZE)
        return last[_ATTRIBUTES_AT] == _LONG_ATTRIBUTES and last[0] != _DELETED
    for following, slot in enumerate(reversed(slots)):
        if slot.data[0] & ~_IN_USE == _FILE_TYPE:
            return bool(slot.data[0] & _IN_USE) and following < slot.data[1]
    return False


def has_changed_entry(volume: FatVolume, slots: Sequence[Slot]) -> bool:
    """Only exFAT keeps a checksum of a file's entries, which holds until the file is deleted."""
    sets = (found for found in _exfat_sets(slots if volume.is_exfat else ()) if found)
    in_use = (found for found in sets if found[0].data[0] & _IN_USE)
    return any(_fails_checksum(b"".join(slot.data for slot in found)) for found in in_use)


def runs_of_file(volume: FatVolume, file: Entry) -> list[Run]:
    """Return where a file lies, as far as its entry and the table say."""
    if file.is_in_one_piece:
        return volume.unbroken_runs(file.first_cluster, file.size)
    return volume.chained_runs(file.first_cluster, file.size)


def stamps_at(volume: FatVolume, offset: int) -> Stamps:
    """Return the times in the entry at this offset, which libfsfat calls a file's identifier."""
    data = volume.bytes.read_at(offset, ENTRY_SIZE)
    return _exfat_stamps(data) if volume.is_exfat else _fat_stamps(data)
