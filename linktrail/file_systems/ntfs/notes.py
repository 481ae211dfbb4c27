"""The little that must be known of many MFT records: their folders, and their clusters.

A disk can have hundreds of thousands, so few of them are decoded.
"""

import struct
from array import array
from collections import defaultdict

from linktrail.file_systems.deleted_content import Claim
from linktrail.file_systems.ntfs import records
from linktrail.file_systems.ntfs.table import Table

# An attribute's type and length, whether it lies outside the record, and if not, where within.
_ATTRIBUTE = struct.Struct("<IIB11xH")
_RUNS_OFFSET = slice(32, 34)  # in an attribute that lies outside
_INDEX = struct.Struct("<I")  # the part of a reference that any real table needs


class Notes:
    """Of free records, or of those in use."""

    def __init__(self, table: Table, of_live: bool) -> None:
        self.of_live = of_live
        self.likely: set[int] = set()  # the records that may have a likely name
        self.folders: set[int] = set()
        self.by_folder: defaultdict[int, array[int]] = defaultdict(lambda: array("L"))
        self.claims: list[Claim] = []
        self._table = table

    def note(self, index: int, chunk: bytearray, start: int) -> None:
        """Take in the restored record that begins at `start`."""
        if not chunk.startswith(records.SIGNATURE, start):
            return
        _, _, attributes_at, flags, base = records.HEADER.unpack_from(chunk, start)
        owner = records.index_of(base) or index
        if flags & records.FOLDER:
            self.folders.add(owner)
        at, end = start + attributes_at, start + self._table.record_size
        while at + _ATTRIBUTE.size <= end:
            kind, length, is_outside, value_at = _ATTRIBUTE.unpack_from(chunk, at)
            if kind == records.END or not _ATTRIBUTE.size <= length <= end - at:
                return
            if is_outside:
                self._note_clusters(owner, chunk[at : at + length])
            elif kind == records.FILE_NAME and value_at + _INDEX.size <= length:
                self.by_folder[_INDEX.unpack_from(chunk, at + value_at)[0]].append(owner)
            at += length

    def _note_clusters(self, owner: int, attribute: bytearray) -> None:
        runs_at = int.from_bytes(attribute[_RUNS_OFFSET], "little")
        size = self._table.cluster_size
        for cluster, count in records.cluster_runs(attribute[runs_at:]):
            if cluster is not None:
                self.claims.append(Claim(cluster * size, (cluster + count) * size, owner))
