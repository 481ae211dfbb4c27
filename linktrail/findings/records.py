"""A link or entry with all that its rows say, and ways to group such records."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, NamedTuple, TypeVar

from linktrail.findings.origins import IN_FILE_SYSTEM, EvidenceFile

_K = TypeVar("_K", bound=Hashable)
_T = TypeVar("_T")

DELETED_FILE, JOURNAL = "deleted_file", "journal"


class Meaning(str, Enum):
    """What one of a record's times stands for."""

    FIRST_USE = "First use"
    LATEST_USE = "Latest use"
    ONLY_USE = "First and latest use"
    EARLIER_USE = "Earlier use"  # by an older copy of an entry
    JOURNAL_USE = "Journal use"
    ENTRY_DATED = "Entry dated"  # the time of an entry that shows no use
    SHORTCUT_CREATED = "Shortcut created"
    SHORTCUT_MODIFIED = "Shortcut modified"
    SHORTCUT_DELETED = "Shortcut deleted"
    LIST_MODIFIED = "Jump list modified"
    TARGET_CREATED = "Target created"
    TARGET_MODIFIED = "Target modified"
    TARGET_ACCESSED = "Target accessed"
    TARGET_MOVED = "Target moved or renamed"
    TARGET_RECYCLED = "Target put in the recycle bin"
    TARGET_DELETED = "Target deleted"


USES = frozenset(
    (
        *(Meaning.FIRST_USE, Meaning.LATEST_USE, Meaning.ONLY_USE),
        *(Meaning.EARLIER_USE, Meaning.JOURNAL_USE),
    )
)
TARGET_TIMES = frozenset((Meaning.TARGET_CREATED, Meaning.TARGET_MODIFIED, Meaning.TARGET_ACCESSED))
TARGET_CHANGES = frozenset((Meaning.TARGET_MOVED, Meaning.TARGET_RECYCLED, Meaning.TARGET_DELETED))

Dated = tuple[Meaning, int]


class Citation(NamedTuple):
    """A file of evidence, and the place in it."""

    file: EvidenceFile
    place: str = ""


@dataclass(slots=True, eq=False)
class Record:
    """A link, a DestList entry together with its link, or what the journal says of a shortcut.

    `values` has the attributes of its events, and the droids are named rightly on an entry too.
    Times are microseconds since 1970. A report shows those of `all_times` only.
    """

    file: EvidenceFile
    is_entry: bool
    values: dict[str, Any]
    all_times: list[Dated]  # the earliest first
    rows: list[object]  # whatever identifies them to the caller
    # Files are compared by these two, even if they lie outside the period of a report.
    target_created: int | None = None
    target_modified: int | None = None
    times: dict[Meaning, int] = field(init=False)  # the latest of each meaning
    uses: list[int] = field(init=False)
    actions: list["Action"] = field(init=False, repr=False)  # that its uses support
    actions_here: list["Action"] = field(init=False, repr=False)  # those known to be at its path

    def __post_init__(self) -> None:
        self.times = dict(self.all_times)
        self.uses = [time for meaning, time in self.all_times if meaning in USES]
        self.actions, self.actions_here = [], []

    def text(self, name: str) -> str:
        return str(self.values.get(name, ""))

    @property
    def target(self) -> str:
        return self.text("target_path")

    @property
    def machine(self) -> str:
        """The machine whose evidence holds the record, which need not have held its target."""
        return self.file.system.name

    @property
    def user(self) -> str:
        return self.file.profile

    @property
    def is_refreshed(self) -> bool:
        """Whether its path may be a later one, so that it dates no use of that path or volume."""
        return bool(self.values.get("link_refreshed"))

    @property
    def is_from_journal(self) -> bool:
        return self.values.get("time_source") == JOURNAL

    @property
    def is_only_a_parent(self) -> bool:
        """Whether Windows noted this folder only because items in it were used."""
        uses = (use for action in self.actions for use in action.uses if use.record is self)
        return (
            bool(self.actions) and not self.actions_here and all(use.is_of_folder for use in uses)
        )

    @property
    def has_name_only(self) -> bool:
        """Whether the target is known by the name of its shortcut alone."""
        return self.values.get("target_source") == "shortcut_name"

    @property
    def place(self) -> str:
        """Where in its file the record lies. A shortcut is the whole file."""
        if self.is_from_journal:
            return "change journal"
        values = self.values
        places = ["deleted file"] if values.get("recovered_from") == DELETED_FILE else []
        if lay_outside_its_list(values):
            places.append(f"recovered at offset {values.get('source_offset', 0)}")
        elif "entry_number" in values:
            places.append(f"entry {values['entry_number']}")
        elif "offset" in values:
            places.append(f"offset {values['offset']}")
        return ", ".join(places)

    @property
    def citation(self) -> Citation:
        return Citation(self.file, self.place)


class Use(NamedTuple):
    """One time at which one record shows a use."""

    record: Record
    meaning: Meaning
    time: int
    is_of_folder: bool = False  # Windows notes an item's parent folder too


@dataclass(slots=True, eq=False)
class Action:
    """The uses that one opening of an item wrote. The first of them stands for the action."""

    uses: list[Use]
    record_count: int  # without the copies of a record, as in a shadow copy
    record: Record = field(init=False, repr=False)
    meaning: Meaning = field(init=False)
    time: int = field(init=False)

    def __post_init__(self) -> None:
        self.record, self.meaning, self.time = self.uses[0][:3]

    @property
    def records(self) -> list[Record]:
        return [*dict.fromkeys(use.record for use in self.uses)]


def lay_outside_its_list(values: dict[str, Any]) -> bool:
    """Whether a record was recovered by itself, and not as a live part of a deleted file."""
    return bool(values.get("recovered_from", DELETED_FILE) != DELETED_FILE)


def actions_of(records: Iterable[Record]) -> list[Action]:
    """Return the actions that these records stand for. No action has two such records."""
    return [action for record in records for action in record.actions if action.record is record]


def actions_at(records: Iterable[Record]) -> list[Action]:
    """Return the actions that these records show at their own paths, each once."""
    return [*dict.fromkeys(action for record in records for action in record.actions_here)]


def first_use(records: Iterable[Record]) -> int | None:
    """Return the time of the first action that these records show at their own paths."""
    return min((action.time for each in records for action in each.actions_here), default=None)


def last_use(records: Iterable[Record]) -> int | None:
    return max((action.time for each in records for action in each.actions_here), default=None)


def last_change(
    records: Iterable[Record], meanings: frozenset[Meaning] = TARGET_CHANGES
) -> int | None:
    """Return when the records' target was last moved, put in the recycle bin or deleted."""
    times = (dated for record in records for dated in record.all_times)
    return max((time for meaning, time in times if meaning in meanings), default=None)


def dating_first(records: list[Record]) -> list[Record]:
    """Put first the records of the first and the last action, since a row's dates rest on them."""
    dated = [(action, each) for each in records for action in each.actions_here]
    if not dated or len(records) == 1:
        return records
    _, earliest = min(dated, key=lambda pair: (pair[0].time, pair[0].record is not pair[1]))
    _, latest = max(dated, key=lambda pair: (pair[0].time, pair[0].record is pair[1]))
    return [*dict.fromkeys([earliest, latest, *records])]


def grouped(items: Iterable[_T], key: Callable[[_T], _K | None]) -> dict[_K, list[_T]]:
    """Group items, without those whose key is empty."""
    groups: dict[_K, list[_T]] = {}
    for item in items:
        if value := key(item):
            groups.setdefault(value, []).append(item)
    return groups


def one_per_action(records: Iterable[Record], *names: str) -> list[list[Record]]:
    """Group the records of one action, and the copies of one file, if these attributes agree."""

    def key(record: Record) -> tuple[object, ...]:
        own = record.machine, record.user, record.target, record.place, path_of_file(record)
        return record.actions[-1] if record.actions else own, *map(record.values.get, names)

    def rank(record: Record) -> int:
        return record.actions[-1].records.index(record) if record.actions else 0

    groups = grouped(records, key).values()
    return [sorted(group, key=rank) if len(group) > 1 else group for group in groups]


def path_of_file(record: Record) -> str:
    """Return the path of the shortcut or list itself, which its shadow copies have too."""
    path = record.text("source_path") or IN_FILE_SYSTEM.sub("", record.file.path)
    return path.replace("/", "\\")


def distinct(texts: Iterable[str]) -> list[str]:
    return sorted({*texts} - {""})


def distinct_values(records: Iterable[Record], name: str) -> list[str]:
    return distinct(record.text(name) for record in records)
