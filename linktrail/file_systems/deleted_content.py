"""What is left of a deleted file, and which of its clusters others have used since."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from linktrail.evidence.reader import Overwritten
from linktrail.files.provenance import FileTimes
from linktrail.formats import link_header
from linktrail.formats.stream import Extent
from linktrail.images.damage import Layout, Run

REUSED = "the deleted file's space has been reused"
_LONGEST_SHORT_CLAIM = 1 << 20

Warn = Callable[[str], None]
Recency = tuple[int, ...]  # greater for the file that was written later


class DeletedContent(NamedTuple):
    """A file that no folder lists: a deleted one, or one below a damaged folder."""

    path: Sequence[str]
    times: FileTimes
    size: int
    layout: Layout
    read_at: Callable[[int, int], bytes]  # whatever is there today
    lost: Sequence[Extent] = ()  # the parts of the file that must not be read
    why_lost: str = REUSED
    why_elsewhere: str | None = None

    def is_lost(self, offset: int, size: int) -> bool:
        return any(each.offset < offset + size and offset < each.end for each in self.lost)

    @property
    def is_wholly_lost(self) -> bool:
        reached = 0
        for each in sorted(self.lost):
            if each.offset <= reached:
                reached = max(reached, each.end)
        return reached >= self.size

    @property
    def why_not_read(self) -> str:
        """The name and times of a shortcut are worth knowing even without its content."""
        times = {"created": self.times.created, "modified": self.times.modified}
        known = "".join(f"; it was {what} {time}" for what, time in times.items() if time)
        return f"not read: {self.why_lost}{known}"

    def begins_as_a_link(self) -> bool:
        size = len(link_header.SIGNATURE)
        if self.size < size or self.is_lost(0, size):
            return False
        try:
            return self.read_at(0, size).endswith(link_header.CLASS_IDENTIFIER)
        except OSError:  # reading the file reports it
            return True

    def open(self) -> tuple["_DeletedFile", int]:
        return _DeletedFile(self), self.size


class _DeletedFile:
    """Refuses to read what is no longer the deleted file's own."""

    def __init__(self, content: DeletedContent) -> None:
        self._content = content
        self._offset = 0

    def seek(self, offset: int) -> None:
        self._offset = offset

    def read(self, size: int) -> bytes:
        size = max(0, min(size, self._content.size - self._offset))
        if self._content.is_lost(self._offset, size):
            raise Overwritten(self._content.why_lost)
        data = self._content.read_at(self._offset, size)
        self._offset += len(data)
        return data


class Claim(NamedTuple):
    """Bytes of the volume that a deleted file once had."""

    start: int
    end: int
    owner: int


class Claims:
    """A cluster can be free and still hold another file's data, if that was deleted as well."""

    def __init__(self, claims: Iterable[Claim], recency: Callable[[int], Recency]) -> None:
        self._recency = cache(recency)
        self._short: list[Claim] = []
        self._long: list[Claim] = []
        for claim in claims:
            is_short = claim.end - claim.start <= _LONGEST_SHORT_CLAIM
            (self._short if is_short else self._long).append(claim)
        self._short.sort(key=lambda claim: claim.start)
        self._starts = [claim.start for claim in self._short]

    def _may_have_followed(self, other: int, owner: int) -> bool:
        return other != owner and self._recency(other) >= self._recency(owner)

    def lost_to_others(self, run: Run, owner: int) -> Iterator[Extent]:
        """Yield the parts of a file's run that another deleted file had later, or may have had."""
        start, end = run.volume_offset, run.volume_offset + run.size
        first = bisect_left(self._starts, start - _LONGEST_SHORT_CLAIM)
        nearby = self._short[first : bisect_left(self._starts, end)]
        for claim in (*nearby, *self._long):
            overlaps = claim.start < end and start < claim.end
            if overlaps and self._may_have_followed(claim.owner, owner):
                shared_start, shared_end = max(start, claim.start), min(end, claim.end)
                yield Extent(run.file_offset + shared_start - start, shared_end - shared_start)


def lost_to_live_files(
    run: Run, cluster_size: int, is_in_use: Callable[[int], bool]
) -> Iterator[Extent]:
    """Yield the parts of a file's run that are in use. `is_in_use` takes a volume offset."""
    lost_from = None
    for at in range(0, run.size, cluster_size):
        if is_in_use(run.volume_offset + at):
            lost_from = at if lost_from is None else lost_from
        elif lost_from is not None:
            yield Extent(run.file_offset + lost_from, at - lost_from)
            lost_from = None
    if lost_from is not None:
        yield Extent(run.file_offset + lost_from, run.size - lost_from)
