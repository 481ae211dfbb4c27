"""Rows that only the whole run decides: those of one machine or user, and those of actions.

Which machine a file is of can depend on other files, as when a second volume takes the name that
the first one's registry gives. So each line goes through the sorter behind the origin of its file,
and lines that hold only an origin sort before all others.
"""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from linktrail.files.selection import File
from linktrail.findings import actions, origins
from linktrail.findings.origins import EvidenceFile, Origin
from linktrail.findings.saved.events import SavedFile
from linktrail.findings.scope import Scope
from linktrail.output import sorting
from linktrail.output.columns import SUPPORTING_RECORDS
from linktrail.output.encoding import compact_json
from linktrail.output.forms import Form, View
from linktrail.output.rows import NO_TIME, Rows
from linktrail.printable import clean, counted
from linktrail.timeline.events import Event
from linktrail.timeline.meanings import ENTRY_USE

_TAB = b"\t"  # which JSON always escapes
_OF_THE_OWNER = "user_profile", "source_host", "source_path", "linktrail_version"


def _any_file_beside(path: str) -> str:
    """Files of one folder have one owner, so memory grows with the folders and not the files."""
    name_at = max(map(path.rfind, "/\\")) + 1
    is_of_ntfs = path.startswith("$", name_at)  # $MFT shows where a volume's root is
    return path if is_of_ntfs or not path else f"{path[:name_at]}*"


class _Origins:
    """Those of one file's events. A table or journal tells of the shortcuts of many users."""

    def __init__(self, file: File) -> None:
        self.display_name = clean(file.display_name)
        self._source = origins.absolute_source(clean(file.source))
        self._packed: dict[tuple[str | None, ...], bytes] = {}

    def _origin(self, values: Mapping[str, Any]) -> Origin:
        origin = origins.of_row(values, self._source, self.display_name)
        return origin._replace(
            display_name=_any_file_beside(origin.display_name),
            source_path=_any_file_beside(origin.source_path),
        )

    def packed(self, values: Mapping[str, Any]) -> bytes:
        key = tuple(map(values.get, _OF_THE_OWNER))
        if key not in self._packed:
            self._packed[key] = compact_json(self._origin(values)).encode()
        return self._packed[key]

    def noted(self, event: Event) -> Event:
        """An event that gives no row may still name its machine."""
        self.packed(event.attributes)
        return event

    def lines(self) -> Iterator[bytes]:
        for origin in {*self._packed.values()}:
            yield sorting.keyed((sorting.BEFORE_ALL_TIMES, origin + b"\n"))


class WholeRunForm(Form):
    """`folders` are the absolute paths of the sources that are folders."""

    def __init__(
        self, view: View, scope: Scope, csv_columns: Sequence[str], folders: Sequence[str]
    ) -> None:
        super().__init__(view, scope, csv_columns)
        self._folders = folders
        self._files: dict[bytes, EvidenceFile] = {}
        self._undated = 0

    def _packed_uses(self, rows: Rows, origins_of: _Origins) -> Iterator[tuple[int, bytes]]:
        values = rows.values
        of_use = {name: values[name] for name in actions.ATTRIBUTES_READ if name in values}
        is_entry, path = values["use_kind"] == ENTRY_USE, origins_of.display_name
        written = compact_json(self._encoder.written(values))
        for time in rows.times:
            yield time[0], f"{compact_json([time, of_use, is_entry, path])}\t{written}\n".encode()

    def _behind_origins(self, all_rows: Iterable[Rows], origins_of: _Origins) -> Iterator[bytes]:
        is_grouped = self._view is View.ACTIONS
        for rows in all_rows:
            origin = origins_of.packed(rows.values) + _TAB
            lines = self._packed_uses(rows, origins_of) if is_grouped else self._encoder.lines(rows)
            yield from (sorting.keyed((time, origin + line)) for time, line in lines)
        yield from origins_of.lines()

    def lines(self, events: Iterable[Event], file: File, sha256: str | None) -> Iterator[bytes]:
        origins_of = _Origins(file)
        all_rows = self._rows(map(origins_of.noted, events), file, sha256)
        return self._behind_origins(all_rows, origins_of)

    def saved_lines(self, saved: SavedFile) -> Iterator[bytes]:
        origins_of = _Origins(saved.file)
        for event in saved.events:
            origins_of.noted(event)
        return self._behind_origins(self._saved_rows(saved), origins_of)

    def _in_scope(self, sorted_lines: Iterator[bytes]) -> Iterator[tuple[EvidenceFile, bytes]]:
        packed_origins: set[bytes] = set()
        for line in sorted_lines:
            if _TAB in line:
                sorted_lines = chain([line], sorted_lines)
                break
            packed_origins.add(line.rstrip())
        unpacked = {packed: Origin(*json.loads(packed)) for packed in packed_origins}
        files = origins.evidence_files(unpacked.values(), self._folders)
        self._files = {packed: files[origin] for packed, origin in unpacked.items()}
        covered = {key: file for key, file in self._files.items() if self._scope.covers_file(file)}
        for line in sorted_lines:
            packed, _, rest = line.partition(_TAB)
            if file := covered.get(packed):
                yield file, rest

    def _uses(
        self, lines: Iterable[tuple[EvidenceFile, bytes]]
    ) -> Iterator[actions.Use[tuple[str, bytes]]]:
        for folder, line in lines:
            of_use, _, written = line.partition(_TAB)
            (time, description), values, is_entry, path = json.loads(of_use)
            if (time, description) == NO_TIME:
                self._undated += 1
            else:
                file = folder._replace(path=path)
                yield actions.use_of(values, is_entry, file, time, (description, written))

    def _action_lines(self, lines: Iterable[tuple[EvidenceFile, bytes]]) -> Iterator[bytes]:
        for action in actions.group_sorted_uses(self._uses(lines)):
            if self._scope.covers_time(action.time):
                description, written = action.main.item
                values = json.loads(written)
                values["tag"] = [*values.get("tag", ()), actions.TAG]
                values[SUPPORTING_RECORDS] = action.record_count
                rows = Rows(values, [(action.time, description)])
                yield from (line for _, line in self._encoder.lines(rows))

    def finished(self, sorted_lines: Iterator[bytes]) -> Iterator[bytes]:
        in_scope = self._in_scope(sorted_lines)
        if self._view is View.ACTIONS:
            return self._action_lines(in_scope)
        return (line for _, line in in_scope)

    def notes(self) -> Iterator[str]:
        yield from self._scope.unmatched(self._files.values())
        if self._undated and not self._scope.has_period:
            undated = counted(self._undated, "use")
            yield f"note: no action holds the {undated} without a time; plain --uses lists each"
