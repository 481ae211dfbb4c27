"""The case as the page's script reads it. `script/data.js` declares the same shapes.

Records and files are stored by column, and are referred to by their number. Times are seconds
since 1970.
"""

from collections.abc import Callable, Iterable
from typing import Any

from linktrail.findings import locations, wording
from linktrail.findings.findings import Findings
from linktrail.findings.headlines import Headline
from linktrail.findings.histories import History, Step
from linktrail.findings.origins import EvidenceFile
from linktrail.findings.records import TARGET_TIMES, USES, Meaning, Record, dating_first
from linktrail.findings.tables.model import Cell, Row, When
from linktrail.output.page.layout import LaidOut
from linktrail.printable import escape

Json = dict[str, Any]

_NO_TIME, _NO_HISTORY = 0, -1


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
    return "target" if meaning in TARGET_TIMES else "other"


def _attribute(name: str) -> Callable[[Record], str]:
    return lambda record: record.values.get(name, "")


class PageData:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._numbers = {record: number for number, record in enumerate(findings.records)}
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

    def _times(self) -> list[Json]:
        all_times = [record.times for record in self._findings.records]
        present = set[Meaning]().union(*all_times)
        return [
            {
                "meaning": meaning.value,
                "role": _role(meaning),
                "seconds": [seconds(times.get(meaning, _NO_TIME)) for times in all_times],
            }
            for meaning in Meaning
            if meaning in present
        ]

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

    def _row(self, row: Row, laid_out: LaidOut) -> Json:
        cells = [(row.cells[each.main], row.cells.get(each.below)) for each in laid_out.columns]
        other = row.other_evidence
        return {
            "cells": [[_cell(main), _cell(below)] for main, below in cells],
            "records": self._numbered(dating_first(row.records)),
            **({"file": self._file_number(other.file)} if other else {}),
            **({"standsOut": row.stands_out} if row.stands_out else {}),
        }

    def _table(self, laid_out: LaidOut) -> Json:
        return {
            "title": laid_out.table.title,
            "columns": [
                {"title": each.title, "width": each.width, "counts": each.counts}
                for each in laid_out.columns
            ],
            "rows": [self._row(row, laid_out) for row in laid_out.table.rows],
        }

    def _file_texts(self) -> Json:
        return {
            "source": _texts(file.source for file in self._files),
            "path": _texts(file.path for file in self._files),
            "name": _texts(locations.file_name(file.path) for file in self._files),
            "sha256": _texts(file.sha256 for file in self._files),
        }

    def as_json(self, tables: dict[str, LaidOut], headlines: list[Headline]) -> Json:
        findings = self._findings
        return {
            "texts": self._record_texts(),
            "times": self._times(),
            "fileOf": [self._file_number(record.file) for record in findings.records],
            "historyOf": self._history_numbers(),
            "routes": [self._route(each) for each in findings.histories if len(each) > 1],
            "headlines": [self._numbered(headline.records) for headline in headlines],
            "tables": {name: self._table(laid_out) for name, laid_out in tables.items()},
            "files": self._file_texts(),  # last, since the tables add to them
            "kindsOfPlace": locations.KINDS,
            "fates": wording.FATES,
        }
