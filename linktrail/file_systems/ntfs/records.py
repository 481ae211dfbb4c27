"""A record of the master file table, and its attributes."""

import struct
from codecs import utf_16_le_decode
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from linktrail.file_systems.runs import Unsound
from linktrail.files.provenance import FILE_SYSTEM, FileTimes
from linktrail.formats.times import LAST_FILETIME, FileTime
from linktrail.images.damage import Run

SIGNATURE = b"FILE"
SECTOR = 512
# Log sequence number, sequence, first attribute's offset, flags, base record.
HEADER = struct.Struct("<8xQH2xHH8xQ")
FLAGS_AT = 22
IN_USE, FOLDER = 1, 2
_UPDATE_SEQUENCE = struct.Struct("<4xHH")  # its offset, and its count of two-byte values

STANDARD_INFORMATION, ATTRIBUTE_LIST, FILE_NAME, DATA = 0x10, 0x20, 0x30, 0x80
INDEX_ROOT, INDEX_ALLOCATION, REPARSE_POINT = 0x90, 0xA0, 0xC0
BITMAP = 0xB0
END = 0xFFFFFFFF
_COMPRESSED = 0x00FF

# Type, length, whether it lies outside the record, name's length and offset, flags.
_ATTRIBUTE = struct.Struct("<IIBBHH")
_RESIDENT = struct.Struct("<16xIH")  # the value's size and offset
_NON_RESIDENT = struct.Struct("<16xQ8xH14xQQ")  # first cluster, runs' offset, size, written size
_TIMES = struct.Struct("<QQQ")  # created, modified, record changed
_NAME = struct.Struct("<Q56xBB")  # parent, length, name space
_SHORT_NAME_SPACE = 2
_OWN_INDEX = slice(44, 48)
_FILE_ATTRIBUTES, _NAME_ATTRIBUTES = slice(32, 36), slice(56, 60)  # in the two attributes
_HAS_INDEX = 0x10000000
_STANDS_FOR_ANOTHER_NAME = 0x20000000  # in a reparse tag

_INDEX_BITS = 48

ERRORS = OSError, struct.error, UnicodeError  # what reading a damaged record can raise


def index_of(reference: int) -> int:
    return reference & ((1 << _INDEX_BITS) - 1)


def sequence_of(reference: int) -> int:
    return reference >> _INDEX_BITS


def stated_index(raw: bytes) -> int:
    """Return a record's own number, or 0 if it is of Windows 2000's layout, which has none."""
    array_at, _ = _UPDATE_SEQUENCE.unpack_from(raw)
    return int.from_bytes(raw[_OWN_INDEX], "little") if array_at >= _OWN_INDEX.stop else 0


def file_time(ticks: int | None) -> FileTime | None:
    return FileTime(ticks) if ticks and ticks <= LAST_FILETIME else None


def text(raw: bytes) -> str:
    decoded, _ = utf_16_le_decode(raw, "surrogatepass", True)  # spares the codec's look-up
    return decoded


class Name(NamedTuple):
    parent: int  # a reference
    text: str
    is_short: bool


def read_name(data: bytes, at: int = 0) -> Name:
    parent, length, name_space = _NAME.unpack_from(data, at)
    start = at + _NAME.size
    return Name(parent, text(data[start : start + 2 * length]), name_space == _SHORT_NAME_SPACE)


@dataclass(slots=True)
class Attribute:
    kind: int
    name: str
    value: bytes | None  # if it lies in the record
    runs: list[Run]
    size: int
    written_size: int  # what follows reads as zeros
    is_compressed: bool = False
    start: int = 0  # of this record's share, where several records hold the runs
    end: int = 0


@dataclass(slots=True)
class Record:
    index: int
    sequence: int
    flags: int
    base: int  # the reference of the record that this one extends, or 0
    log_number: int
    attributes: list[Attribute]

    @property
    def in_use(self) -> bool:
        return bool(self.flags & IN_USE)

    @property
    def is_folder(self) -> bool:
        return bool(self.flags & FOLDER)

    @property
    def reference(self) -> int:
        return self.sequence << _INDEX_BITS | self.index

    def is_or_was(self, reference: int) -> bool:
        """Whether the record still tells of that file. Deleting a file raises its sequence."""
        raised_by = (self.sequence - sequence_of(reference)) % 0xFFFF
        return raised_by == 0 or (raised_by == 1 and not self.in_use)

    def attribute(self, kind: int, name: str = "") -> Attribute | None:
        matching = (each for each in self.attributes if each.kind == kind and each.name == name)
        return next(matching, None)

    def _values(self, kind: int) -> Iterator[bytes]:
        return (each.value for each in self.attributes if each.kind == kind and each.value)

    @property
    def all_names(self) -> list[Name]:
        return [read_name(value) for value in self._values(FILE_NAME)]

    @property
    def names(self) -> list[Name]:
        """The long names; or the short one, if nothing else is left."""
        names = self.all_names
        return [name for name in names if not name.is_short] or names

    def _ticks(self) -> tuple[int, ...]:
        return _TIMES.unpack_from(next(self._values(STANDARD_INFORMATION), bytes(_TIMES.size)))

    @property
    def times(self) -> FileTimes:
        created, modified, _ = self._ticks()
        return FileTimes(FILE_SYSTEM, file_time(created), file_time(modified))

    @property
    def recency(self) -> tuple[int, int]:
        """Greater for a record that was changed later. Only Windows numbers its changes."""
        *_, changed = self._ticks()
        return self.log_number, changed

    @property
    def file_attributes(self) -> int:
        information = next(self._values(STANDARD_INFORMATION), b"")
        return int.from_bytes(information[_FILE_ATTRIBUTES], "little")

    @property
    def reparse_tag(self) -> int:
        return int.from_bytes(next(self._values(REPARSE_POINT), b"")[:4], "little")

    @property
    def is_junction(self) -> bool:
        """Whether it stands for another path, as a symbolic link or a mount point does too."""
        return bool(self.reparse_tag & _STANDS_FOR_ANOTHER_NAME)


def from_index_entries(index: int, entries: Sequence[tuple[int, bytes]]) -> Record:
    """Return a record with only what the indexes say of it: its reference, and its names."""
    names = [Attribute(FILE_NAME, "", name, [], len(name), len(name)) for _, name in entries]
    reference, name = entries[0] if entries else (index, b"")
    is_folder = int.from_bytes(name[_NAME_ATTRIBUTES], "little") & _HAS_INDEX
    flags = IN_USE | (FOLDER if is_folder else 0)
    return Record(index, sequence_of(reference), flags, base=0, log_number=0, attributes=names)


def restored(raw: bytes, signature: bytes, what: str) -> bytes:
    """Put back the last two bytes of each sector, which a record or index node keeps apart."""
    array_at, count = _UPDATE_SEQUENCE.unpack_from(raw)
    if not raw.startswith(signature) or (count - 1) * SECTOR != len(raw) or array_at > SECTOR // 2:
        raise Unsound(f"{what} is damaged")
    data = bytearray(raw)
    counter = raw[array_at : array_at + 2]
    for sector in range(1, count):
        end, kept_at = sector * SECTOR, array_at + 2 * sector
        if raw[end - 2 : end] != counter:
            raise Unsound(f"{what} was only partly written")
        data[end - 2 : end] = raw[kept_at : kept_at + 2]
    return bytes(data)


def cluster_runs(run_list: bytes | bytearray) -> Iterator[tuple[int | None, int]]:
    """Yield each run's first cluster, or None if it is sparse, and its count of clusters."""
    at = cluster = 0
    while at < len(run_list) and run_list[at]:
        distance_size, count_size = divmod(run_list[at], 16)
        distance_at = at + 1 + count_size
        count = int.from_bytes(run_list[at + 1 : distance_at], "little")
        at = distance_at + distance_size
        cluster += int.from_bytes(run_list[distance_at:at], "little", signed=True)
        yield cluster if distance_size else None, count


def _read_runs(run_list: bytes, start: int, cluster_size: int) -> tuple[list[Run], int]:
    """Return the runs that are not sparse, and the offset in the file at which all of them end."""
    runs = []
    for cluster, count in cluster_runs(run_list):
        size = count * cluster_size
        if cluster is not None:
            runs.append(Run(file_offset=start, volume_offset=cluster * cluster_size, size=size))
        start += size
    return runs, start


def _read_attribute(data: bytes, cluster_size: int) -> Attribute:
    kind, _, is_outside, name_length, name_at, flags = _ATTRIBUTE.unpack_from(data)
    name = text(data[name_at : name_at + 2 * name_length]) if name_length else ""
    if not is_outside:
        size, value_at = _RESIDENT.unpack_from(data)
        value = data[value_at : value_at + size]
        return Attribute(kind, name, value, runs=[], size=len(value), written_size=len(value))
    first_cluster, runs_at, size, written_size = _NON_RESIDENT.unpack_from(data)
    start = first_cluster * cluster_size
    runs, end = _read_runs(data[runs_at:], start, cluster_size)
    return Attribute(
        kind=kind,
        name=name,
        value=None,
        runs=runs,
        size=size,
        written_size=written_size,
        is_compressed=bool(flags & _COMPRESSED),
        start=start,
        end=end,
    )


def _read_attributes(data: bytes, at: int, cluster_size: int) -> Iterator[Attribute]:
    while at + _ATTRIBUTE.size <= len(data):
        kind, length, *_ = _ATTRIBUTE.unpack_from(data, at)
        if kind == END:
            return
        yield _read_attribute(data[at : at + length], cluster_size)
        at += length


def read_record(raw: bytes, index: int, cluster_size: int) -> Record:
    """Decode a record as it lies on the disk."""
    return read_restored(restored(raw, SIGNATURE, f"MFT record {index}"), index, cluster_size)


def read_restored(data: bytes, index: int, cluster_size: int) -> Record:
    """Decode a record whose fix-ups have been applied."""
    what = f"MFT record {index}"
    log_number, sequence, attributes_at, flags, base = HEADER.unpack_from(data)
    try:
        attributes = [*_read_attributes(data, attributes_at, cluster_size)]
    except (struct.error, UnicodeError):
        raise Unsound(f"{what} has a damaged attribute") from None
    return Record(
        index=index,
        sequence=sequence,
        flags=flags,
        base=base,
        log_number=log_number,
        attributes=attributes,
    )
