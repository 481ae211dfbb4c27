"""Which bytes of an image are in doubt, and which files they touch.

A damaged E01 goes on reading, with what can be saved, so that a file system loses no more than it
must. Each read that touches a flaw is told to the image's log, and the log is asked about files.
"""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any, NamedTuple

from dfvfs.lib import definitions
from dfvfs.resolver.resolver import Resolver

from linktrail.files.selection import Opener
from linktrail.formats.stream import Extent

LOGGED_MEDIUM = "LINKTRAIL_EWF"  # the dfvfs type of a medium whose file object has a `log`
VIEW = "LINKTRAIL_VIEW"  # the dfvfs type of `views.ViewPathSpec`
MOST_NAMED = 20

Doubt = tuple[Extent, str]  # bytes that may be wrong, and why

# These ask their parent for every byte that is read, so a read shows what lies below it.
_LAYERS_WITHOUT_CACHE = (
    definitions.TYPE_INDICATOR_GPT,
    definitions.TYPE_INDICATOR_TSK_PARTITION,
    definitions.TYPE_INDICATOR_VSHADOW,
    VIEW,
)
_LARGEST_PROBE = 1 << 20
_UNPLACED = "the image is damaged, and the damage cannot be placed in this kind of volume"
_STRUCTURES_HIT = "file system structures lie in a damaged part of the image: files may be missing"
_TOO_MANY = "more of the image is damaged than is named here; `ewfverify` checks all of it"


def shared_part(one: Extent, other: Extent) -> Extent | None:
    start, end = max(one.offset, other.offset), min(one.end, other.end)
    return Extent(start, end - start) if start < end else None


def _moved(doubts: Sequence[Doubt], window: Extent, to_offset: int) -> list[Doubt]:
    """Return the doubts in a window, as they lie once the window is moved to another offset."""
    distance = to_offset - window.offset
    return [
        (Extent(part.offset + distance, part.size), cause)
        for extent, cause in doubts
        if (part := shared_part(extent, window))
    ]


class _Touch(NamedTuple):
    read: Extent
    flaws: Sequence[Doubt]


class Log:
    """Hears of the reads that touch an image's flaws, and warns once of each flaw."""

    def __init__(self) -> None:
        self.met = False
        self.hides_files = False
        self.is_reading_a_file = False
        self._warn: Callable[[str], None] | None = None
        self._process = os.getpid()
        self._said: set[str] = set()
        self._named: set[str] = set()
        self._watched: list[_Touch] | None = None

    def warn_through(self, warn: Callable[[str], None]) -> None:
        self._warn = warn

    def touch(self, read: Extent, flaws: Sequence[Doubt]) -> None:
        self.met = True
        for _, cause in flaws:
            self.name(cause)
        if self._watched is not None:
            self._watched.append(_Touch(read, flaws))
        elif not self.is_reading_a_file:
            self.hides_files = True
            self._say_once(_STRUCTURES_HIT)

    def name(self, cause: str) -> None:
        """Warn of a flaw, unless too many were named already."""
        if len(self._named) < MOST_NAMED:
            self._named.add(cause)
        self._say_once(cause if cause in self._named else _TOO_MANY)

    def _say_once(self, text: str) -> None:
        is_forked = os.getpid() != self._process  # a worker's copy of the listener reaches nobody
        if self._warn and text not in self._said and not is_forked:
            self._said.add(text)
            self._warn(text)

    @contextmanager
    def watching(self) -> Iterator[list[_Touch]]:
        self._watched = []
        try:
            yield self._watched
        finally:
            self._watched = None

    @contextmanager
    def reading_a_file(self) -> Iterator[None]:
        """Flaws that are met here cost a file its data, and no folder its files."""
        before, self.is_reading_a_file = self.is_reading_a_file, True
        try:
            yield
        finally:
            self.is_reading_a_file = before


class Run(NamedTuple):
    """A part of a file's data, and where it lies in the volume."""

    file_offset: int
    volume_offset: int
    size: int


class Layout(NamedTuple):
    """Where a file lies in its volume. Damage to one of its `records` puts all of it in doubt."""

    records: Sequence[Extent]
    runs: Sequence[Run]


class VolumeDamage:
    """Tells which bytes of a volume came from flaws of its image."""

    def __init__(self, log: Log | None = None, volume: Any = None) -> None:
        self._log = log
        self._volume = volume  # a dfvfs file object, or None if a read of it may prove nothing

    @property
    def met(self) -> bool:
        """Whether any read of the image has touched a flaw so far."""
        return self._log is not None and self._log.met

    @property
    def hides_files(self) -> bool:
        """Whether a flaw has been met in file system structures, so that a look-up may mislead."""
        return self._log is not None and self._log.hides_files

    def reading_a_file(self) -> AbstractContextManager[None]:
        """Flaws that are met in this block are not taken for those of structures."""
        return self._log.reading_a_file() if self._log else nullcontext()

    def within(self, offset: int, size: int) -> list[Doubt]:
        """Return the doubts about bytes of the volume that have been read."""
        if not self._log or not self._log.met:
            return []
        if not self._volume:
            return [(Extent(offset, size), _UNPLACED)]
        end = min(offset + size, self._volume.get_size())
        doubts = []
        for at in range(offset, end, _LARGEST_PROBE):
            doubts += self._probe(self._log, Extent(at, min(_LARGEST_PROBE, end - at)))
        return doubts

    def _probe(self, log: Log, extent: Extent) -> list[Doubt]:
        """Read the bytes again, and see which flaws that touches."""
        position = self._volume.get_offset()
        with log.watching() as touches:
            self._volume.seek(extent.offset)
            self._volume.read(extent.size)
        self._volume.seek(position)
        if not touches:
            return []
        read, flaws = touches[0]
        if read.size == extent.size:
            return _moved(flaws, read, extent.offset)
        _, cause = flaws[0]
        return [(extent, cause)]  # a shadow copy gathered it from several places

    def checked(self, opener: Opener, layout: Callable[[], Layout]) -> Opener:
        """Return an opener whose file has `doubts`, for a `TolerantReader` to ask."""
        if not (log := self._log):
            return opener

        def open_checked() -> tuple[Any, int]:
            with log.reading_a_file():
                file, size = opener()
            return _CheckedFile(file, log, self, layout), size

        return open_checked


class _CheckedFile:
    def __init__(
        self, file: Any, log: Log, damage: VolumeDamage, layout: Callable[[], Layout]
    ) -> None:
        self.seek = file.seek
        self._file, self._log, self._damage = file, log, damage
        self._find_layout = layout
        self._layout: Layout | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._file, name)

    def read(self, size: int) -> bytes:
        with self._log.reading_a_file():
            data: bytes = self._file.read(size)
        return data

    def doubts(self, offset: int, size: int) -> list[Doubt]:
        if not self._log.met:
            return []
        asked = Extent(offset, size)
        self._layout = self._layout or self._find_layout()
        for record in self._layout.records:
            for _, cause in self._damage.within(*record):
                return [(asked, cause)]
        return [doubt for run in self._layout.runs for doubt in self._in_run(run, asked)]

    def _in_run(self, run: Run, asked: Extent) -> list[Doubt]:
        if not (part := shared_part(Extent(run.file_offset, run.size), asked)):
            return []
        in_volume = Extent(run.volume_offset + part.offset - run.file_offset, part.size)
        return _moved(self._damage.within(*in_volume), in_volume, part.offset)


def of_volume(path_spec: Any, context: Any = None) -> VolumeDamage:
    """Return what tells the damage in a volume: that is, in the parent of a file system."""
    if path_spec.type_indicator == definitions.TYPE_INDICATOR_BDE:
        path_spec = path_spec.parent  # BitLocker encrypts each sector where it lies
    medium, can_be_probed = path_spec, True
    while medium and medium.type_indicator != LOGGED_MEDIUM:
        can_be_probed &= medium.type_indicator in _LAYERS_WITHOUT_CACHE
        medium = medium.parent
    if not medium:
        return VolumeDamage()
    volume = Resolver.OpenFileObject(path_spec, context) if can_be_probed else None
    return VolumeDamage(Resolver.OpenFileObject(medium, context).log, volume)
