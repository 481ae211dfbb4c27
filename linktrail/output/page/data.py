"""The case as the page's script reads it. `script/base/data.js` declares the same shapes.

Records and files are stored by column, and are referred to by their number. Times are seconds
since 1970.
"""

from collections.abc import Callable, Iterable
from typing import Any

from linktrail.findings import locations, selection, wording
from linktrail.findings.findings import Findings
from linktrail.findings.headlines import Headline
from linktrail.findings.histories import History, Step
from linktrail.findings.origins import EvidenceFile
from linktrail.findings.records import (
    TARGET_CHANGES,
    TARGET_TIMES,
    USES,
    Action,
    Meaning,
    Record,
    Use,
)
from linktrail.findings.tables.model import Cell, Row, Table, When
from linktrail.output.page.layout import Column, Layout, columns
from linktrail.printable import escape

Json = dict[str, Any]

_NO_HISTORY = -1
_NOT_KNOWN = "Not known"
_MEANINGS = {meaning: number for number, meaning in enumerate(Meaning)}
_AT_ITS_PATH, _AT_ANOTHER_PATH, _OF_THE_FOLDER = range(3)


def seconds(microseconds: int) -> int:
    return microseconds // 1_000_000


def _texts(texts: Iterable[str]) -> Json:
    """Return a column that holds each distinct text once."""
    numbers: dict[str, int] = {}
    codes = [numbers.setdefault(text, len(numbers)) for text in texts]
    return {"values": [*map(escape, numbers)], "codes": codes}


def _cell(cell: Cell) -> object:
    if isinstance(cell, When):
        return {"time": seconds(cell)}
    return escape(cell) if isinstance(cell, str) else cell


def _role(meaning: Meaning) -> str:
    if meaning in USES:
        return "use"
    if meaning is Meaning.ENTRY_DATED:
        return "entry"
    if meaning in TARGET_CHANGES:
        return "change"
    return "target" if meaning in TARGET_TIMES else "other"


def _times(record: Record) -> list[int]:
    return [each for kind, time in record.all_times for each in (_MEANINGS[kind], seconds(time))]


def _bearing(use: Use, action: Action) -> int:
    if use.is_of_folder:
        return _OF_THE_FOLDER
    return _AT_ITS_PATH if action in use.record.actions_here else _AT_ANOTHER_PATH


def _place_of_use(record: Record) -> str:
    """A later path shows nothing of where the target was at its use, and nor does a bare name."""
    is_known = not (record.is_refreshed or record.has_name_only)
    return locations.kind_of_place(record) if is_known else _NOT_KNOWN


def _volume_of_use(record: Record) -> str:
    return "" if record.is_refreshed else locations.volume_name(record)


def _lines(note: str) -> str:
    return "\n".join(map(escape, note.splitlines()))


def _attribute(name: str) -> Callable[[Record], str]:
    return lambda record: record.values.get(name, "")


class PageData:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._numbers = {record: number for number, record in enumerate(findings.records)}
        self._copies = {record: each for each in findings.copies for record in each.records}
        self._files: dict[EvidenceFile, int] = {}

    def _file_number(self, file: EvidenceFile) -> int:
        return self._files.setdefault(file, len(self._files))

    def _numbered(self, records: Iterable[Record]) -> list[int]:
        return [*map(self._numbers.__getitem__, records)]

    def _record_texts(self) -> Json:
        records = self._findings.records
        readers: dict[str, Callable[[Record], str]] = {
            "detail": wording.detail,
            "program": self._findings.program,
            "user": lambda record: record.user,
            "machine": lambda record: record.machine,
            "kind": wording.kind_of_record,
            "useEvidence": _attribute("use_evidence"),
            "tally": wording.tally,
            "kindOfPlace": locations.kind_of_place,
            "volume": locations.volume_name,
            "placeOfUse": _place_of_use,
            "volumeOfUse": _volume_of_use,
            "status": _attribute("target_status"),
            "currentPath": _attribute("current_path"),
            "marks": lambda record: ", ".join(wording.marks(record)),
            "place": lambda record: record.place,
        }
        paths = [locations.folder_and_name(record.target) for record in records]
        return {
            "folder": _texts(folder for folder, _ in paths),
            "name": _texts(name for _, name in paths),
            **{name: _texts(map(read, records)) for name, read in readers.items()},
        }

    def _action(self, action: Action) -> list[int]:
        numbers = [action.record_count]
        for use in action.uses:
            record, meaning = self._numbers[use.record], _MEANINGS[use.meaning]
            numbers += record, meaning, seconds(use.time), _bearing(use, action)
        return numbers

    def _history_numbers(self) -> list[int]:
        numbers = {
            record: number
            for number, history in enumerate(self._findings.histories)
            for step in history
            for record in step.place.records
        }
        return [numbers.get(record, _NO_HISTORY) for record in self._findings.records]

    def _place(self, step: Step) -> Json:
        folder, name = locations.folder_and_name(escape(step.place.path))
        return {
            "folder": folder,
            "name": name,
            "mainRecord": self._numbers[step.place.main_record],
            "records": self._numbered(step.place.records),
        }

    def _route(self, history: History) -> list[Json]:
        """Return the places of a history, each but the first with its tie to an earlier one."""
        positions = {step.place: position for position, step in enumerate(history)}
        route = [*map(self._place, history)]
        for place, step in zip(route, history, strict=True):
            if tie := step.tie:
                came_here = tie.later is step.place
                direction = "forward" if came_here else "back"
                place["tie"] = {
                    "to": positions[tie.earlier if came_here else tie.later],
                    "label": tie.relation.label,
                    "ground": tie.relation.ground,
                    "proven": tie.relation.proven,
                    "direction": direction if tie.directed else "unknown",
                }
        return route

    def _other_places(self, table: str, row: Row) -> list[int]:
        """A row of a copy is one place of it, and shows nothing without the others."""
        copy = self._copies.get(row.records[0]) if table == "copies" else None
        return (
            self._numbered(each for each in copy.records if each not in row.records) if copy else []
        )

    def _row(self, table: str, row: Row, laid_out: list[Column]) -> Json:
        cells = [(row.cells[each.title], row.cells.get(each.below)) for each in laid_out]
        other, places = row.other_evidence, self._other_places(table, row)
        return {
            "cells": [[_cell(main), _cell(below)] for main, below in cells],
            "label": selection.label(row),
            "records": self._numbered(row.cited_records),
            **({"file": self._file_number(other.file)} if other else {}),
            **({"markedWith": places} if places else {}),
            **({"standsOut": row.stands_out} if row.stands_out else {}),
        }

    def _table(self, table: Table) -> Json:
        laid_out = columns(table)
        return {
            "columns": [
                {"title": title, "below": below, "width": width, "isWhole": is_whole}
                for title, below, width, is_whole in laid_out
            ],
            "rows": [self._row(table.name, row, laid_out) for row in table.rows],
        }

    def _mark(self, row: Row, titles: dict[str, str]) -> Json:
        table = next((name for name, title in titles.items() if title == row.cells["Table"]), "")
        time = row.cells["Time"]
        return {
            "table": table,
            "label": _cell(row.cells["Row"]),
            "time": seconds(time) if isinstance(time, When) else None,
            "note": _lines(str(row.cells["Note"])),
            "records": self._numbered(row.records) + self._other_places(table, row),
        }

    def _file_texts(self) -> Json:
        return {
            "source": _texts(file.source for file in self._files),
            "path": _texts(file.path for file in self._files),
            "name": _texts(locations.file_name(file.path) for file in self._files),
            "sha256": _texts(file.sha256 for file in self._files),
        }

    def as_json(self, layout: Layout, headlines: list[Headline], marked: Table | None) -> Json:
        findings = self._findings
        titles = {name: each.title for name, each in layout.tables.items()} | selection.PAGE_TABLES
        return {
            "texts": self._record_texts(),
            "meanings": [{"name": each.value, "role": _role(each)} for each in Meaning],
            "timesOf": [*map(_times, findings.records)],
            "actions": [*map(self._action, findings.actions)],
            "fileOf": [self._file_number(record.file) for record in findings.records],
            "historyOf": self._history_numbers(),
            "routes": [self._route(each) for each in findings.histories if len(each) > 1],
            "headlines": [self._numbered(headline.records) for headline in headlines],
            "tables": {name: self._table(table) for name, table in layout.tables.items()},
            "tableTitles": titles,
            "marks": [self._mark(row, titles) for row in marked.rows] if marked else [],
            "selectionFormat": selection.FORMAT,
            "files": self._file_texts(),  # last, since the tables add to them
            "kindsOfPlace": [*locations.KINDS, _NOT_KNOWN],
            "statuses": wording.FATES,
        }
