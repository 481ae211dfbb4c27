"""The file of marked rows that the page saves, and finding those rows in a case again.

    {"format": "linktrail selection 1", "rows": [
        {"table": "actions", "row": "C:\\\\plan.docx", "note": "...", "records": [
            {"target": ..., "user": ..., "machine": ..., "file": ..., "place": ..., "sha256": ...,
             "uses": ["2026-04-09T18:20:00Z"]}]}]}

A row is known by its records, and a record by what the evidence says of it. So a selection fits the
same evidence in another folder, under another name, or in a timeline.
"""

import json
from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime
from typing import Any, NamedTuple

from linktrail.errors import Failure, cause
from linktrail.findings import locations
from linktrail.findings.findings import Findings
from linktrail.findings.records import Action, Record, grouped
from linktrail.findings.tables.model import Row
from linktrail.printable import escape

FORMAT = "linktrail selection 1"
ACTIONS = "actions"
# The titles of the tables that the page makes itself.
PAGE_TABLES = {ACTIONS: "Actions", "records": "Records without a use", "history": "Histories"}

_BEGINNING = 4096  # enough to tell JSON from an image that was given by mistake


class Identity(NamedTuple):
    """A record in the page's own texts."""

    target: str
    user: str
    machine: str
    file: str
    place: str
    sha256: str

    @property
    def key(self) -> tuple[str, ...]:
        """The machine's name and the file's folder depend on how the evidence was given."""
        return self.target, self.user, locations.file_name(self.file), self.place


class SavedRecord(NamedTuple):
    identity: Identity
    uses: frozenset[int]  # seconds since 1970


class SavedRow(NamedTuple):
    table: str
    label: str
    note: str
    records: list[SavedRecord]


class Match(NamedTuple):
    """What a case has of a saved row. `lack` says why that is not all."""

    saved: SavedRow
    records: list[Record]
    actions: list[Action]
    lack: str


def label(row: Row) -> str:
    """Return what a row of findings is called in a list of marks: its first two texts."""
    texts = [cell for cell in row.cells.values() if cell and isinstance(cell, str)]
    return escape(" · ".join(texts[:2]))


def _fields(value: object, kinds: Mapping[str, type], what: str) -> list[Any]:
    """A field of another name is refused, since it may be a note under a mistyped one."""
    if not isinstance(value, dict):
        raise ValueError(f"{what} is no JSON object")
    for name, kind in kinds.items():
        if not isinstance(value.get(name), kind):
            raise ValueError(f'{what} has no {"text" if kind is str else "list"} named "{name}"')
    if unknown := sorted(value.keys() - kinds.keys()):
        raise ValueError(f'{what} has the unknown field "{unknown[0]}"')
    return [value[name] for name in kinds]


def _seconds(text: object, what: str) -> int:
    try:
        return int(
            datetime.strptime(str(text).replace(" ", "T"), "%Y-%m-%dT%H:%M:%S%z").timestamp()
        )
    except ValueError:
        raise ValueError(f"{what} has {text!r} for a time such as 2026-03-31T17:45:00Z") from None


def _saved_record(value: object, what: str) -> SavedRecord:
    *texts, uses = _fields(value, {**dict.fromkeys(Identity._fields, str), "uses": list}, what)
    return SavedRecord(Identity(*texts), frozenset(_seconds(each, what) for each in uses))


def _saved_row(value: object, what: str) -> SavedRow:
    if isinstance(value, dict) and value.get("note") is None:
        value = {**value, "note": ""}
    kinds = {"table": str, "row": str, "note": str, "records": list}
    table, name, note, records = _fields(value, kinds, what)
    if not records:
        raise ValueError(f"{what} names no record")
    saved = [_saved_record(each, f"a record of {what}") for each in records]
    return SavedRow(table, name, note, saved)


def _each_name_once(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if len(fields := dict(pairs)) < len(pairs):
        raise ValueError("an object in it has two fields of one name")
    return fields


def _content(path: str) -> object:
    with open(path, "rb") as file:
        beginning = file.read(_BEGINNING)
        if b"{" not in beginning:
            return None
        return json.loads(beginning + file.read(), object_pairs_hook=_each_name_once)


def _rows(content: object) -> list[SavedRow]:
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise ValueError(f'it is not a file that a report\'s page saved, with "format": "{FORMAT}"')
    _, rows = _fields(content, {"format": str, "rows": list}, "it")
    if not rows:
        raise ValueError("it marks no row")
    return [_saved_row(row, f"its row {number}") for number, row in enumerate(rows, 1)]


def read(path: str) -> list[SavedRow]:
    """Raise a Failure unless the whole file is sound: a report must not lack a note unsaid."""
    try:
        return _rows(_content(path))
    except json.JSONDecodeError as error:
        why = f"it is not whole JSON: see line {error.lineno}, column {error.colno}"
    except UnicodeDecodeError:
        why = "it is not text in UTF-8 or UTF-16"
    except (OSError, ValueError, RecursionError) as error:
        why = cause(error)
    raise Failure(f"the selection {path} cannot be used: {why}")


def _identity(record: Record) -> Identity:
    file = record.file
    texts = record.target, record.user, record.machine, file.path, record.place, file.sha256
    return Identity(*map(escape, texts))


def _actions_at(record: Record, seconds: frozenset[int]) -> Iterator[Action]:
    for action in record.actions:
        if any(use.record is record and use.time // 1_000_000 in seconds for use in action.uses):
            yield action


def _closest(records: list[Record], wanted: Identity) -> list[Record]:
    """Of equal records, as on cloned machines, take those that agree in machine and folder too."""

    def likeness(record: Record) -> tuple[bool, bool]:
        identity = _identity(record)
        return identity.machine == wanted.machine, identity.file == wanted.file

    best = max(map(likeness, records))
    return [record for record in records if likeness(record) == best]


class _Index:
    def __init__(self, records: Iterable[Record]) -> None:
        self._by_key = grouped(records, lambda record: _identity(record).key)

    def _find(self, saved: SavedRecord) -> list[Record]:
        """Raise a LookupError that says why there is none. A timeline need not have hashes."""
        wanted = saved.identity
        if not (named := self._by_key.get(wanted.key)):
            raise LookupError(f"no record in {locations.file_name(wanted.file)} names its target")
        same = [each for each in named if len({each.file.sha256, wanted.sha256} - {""}) < 2]
        if not same:
            raise LookupError(f"{locations.file_name(wanted.file)} now has another SHA-256")
        dated = [each for each in same if not saved.uses or any(_actions_at(each, saved.uses))]
        if not dated:
            raise LookupError("its record shows no use at the saved time")
        return _closest(dated, wanted)

    def match(self, row: SavedRow) -> Match:
        records: list[Record] = []
        actions: list[Action] = []
        lack = ""
        for saved in row.records:
            try:
                found = self._find(saved)
            except LookupError as error:
                lack = lack or str(error)
                continue
            records += found
            actions += (action for each in found for action in _actions_at(each, saved.uses))
        return Match(row, [*dict.fromkeys(records)], [*dict.fromkeys(actions)], lack)


def matches(rows: list[SavedRow], findings: Findings) -> list[Match]:
    return [*map(_Index(findings.records).match, rows)]
