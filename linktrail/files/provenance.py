"""What is known of a file of evidence from outside its bytes."""

from collections.abc import Callable
from typing import NamedTuple

from linktrail.files.places import Location, names_in
from linktrail.formats.times import Time

FILE_SYSTEM, COLLECTOR, COPY = "file_system", "collector", "copy"
MFT, JOURNAL = "mft", "journal"  # a collected table, and the change journal


class FileTimes(NamedTuple):
    """A file's own times, in UTC. One that is unknown, or has no zone, is None."""

    source: str  # one of the above
    created: Time | None = None
    modified: Time | None = None
    trusted: bool = False  # the user says that a copy's times are the original's

    @property
    def original(self) -> bool:
        return self.source != COPY or self.trusted


class TargetQuery(NamedTuple):
    """A target as its link describes it, to be looked for on the volume of that serial."""

    volume_serial: int
    path: str  # with its drive letter, and not escaped
    removable: bool  # what the link says of the drive
    file_reference: int | None = None  # the MFT entry, and the sequence in the top 16 bits
    created: Time | None = None
    machine: str | None = None  # that held the target


class TargetStatus(NamedTuple):
    """What a volume shows of a target. docs/events.md has the statuses."""

    status: str
    current_path: str | None = None  # with the link's drive letter
    deletion_time: Time | None = None
    move_times: tuple[Time, ...] = ()  # by the journal


# Returns what each volume that may hold a target shows of it. None is for one that cannot tell.
CheckEachVolume = Callable[[TargetQuery], set[TargetStatus | None]]


class JournalUse(NamedTuple):
    """One or more writings of a Recent shortcut in one moment."""

    first: Time
    last: Time
    lists: tuple[str, ...]  # the names of the profile's automatic lists that were written with it


class ShortcutHistory(NamedTuple):
    """What the change journal shows of a Recent shortcut, and of earlier ones of its name."""

    uses: tuple[JournalUse, ...]
    deletions: tuple[Time, ...]
    known_times: tuple[int, ...]  # FILETIMEs at which those earlier ones already give a use


class Source(NamedTuple):
    """A file of evidence: the names by which plaso knows it, and its provenance."""

    name: str
    name_with_stream: str
    display_name: str
    times: FileTimes | None = None
    host: str | None = None  # the machine that the evidence came from
    deleted: bool = False
    code_page_stated: bool = False  # by the user or the registry, and so no guess
    check_target: Callable[[TargetQuery], TargetStatus | None] | None = None
    find_program: Callable[[str], str | None] | None = None  # a path that hashes to this AppID
    location: Location = Location()
    name_only: bool = False  # it is a Recent shortcut whose content is not in the evidence
    history: ShortcutHistory | None = None  # if given, the file stands only for these rows
    journal_period: str | None = None  # what the journal of its volume covers

    @property
    def original_name(self) -> str:
        """The file's name on its machine, which a collector may have changed."""
        names = names_in(self.location.path or "")
        return names[-1] if names else self.name
