"""`psort --analysis linktrail`: tags, and a report of findings."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from plaso.analysis import interface
from plaso.engine import tagging_file

from linktrail import formatters
from linktrail.findings import actions
from linktrail.findings.case import FILE_STAT, Case
from linktrail.findings.findings import Findings
from linktrail.findings.saved.rows import plaso_origin
from linktrail.output import text_report
from linktrail.plugins.use_rows import StoredRow, UseRows, rows_of, stored_row
from linktrail.timeline.events import ENTRY, LINK

_USE = "use"


class LinktrailAnalysis(interface.AnalysisPlugin):  # type: ignore[misc]
    """Tags shortcut and jump list events, and reports actions, volumes, shares and trails."""

    NAME = "linktrail"

    def __init__(self) -> None:
        super().__init__()
        self._case = Case()
        self._use_rows = UseRows()

    def _tag(self, analysis_mediator: Any, event: Any, label: str) -> None:
        """Store each label by itself, and past `ProduceEventTag`, which would join them.

        plaso ignores a tag that has all the labels that its event has already, and further ones.
        """
        analysis_mediator.ProduceAnalysisResult(self._CreateEventTag(event, [label]))

    def ExamineEvent(
        self, analysis_mediator: Any, event: Any, event_data: Any, event_data_stream: Any
    ) -> None:
        path_spec = getattr(event_data_stream, "path_spec", None)
        display_name = analysis_mediator.GetDisplayNameForPathSpec(path_spec)
        origin = plaso_origin(display_name, event_data, event_data_stream)
        row = stored_row(event, event_data, origin)
        self._case.add(vars(event_data), origin, event.timestamp, event.timestamp_desc, row)
        if event_data.data_type == FILE_STAT:
            self._use_rows.add_stat(row)
        elif event_data.data_type in (LINK, ENTRY):
            for label in _labels(event, event_data, event_data_stream):
                # Whether an older release's row dates a use shows only beside its record's others.
                if label != _USE or row.says_use or not row.meaning:
                    self._tag(analysis_mediator, event, label)

    def _correlated(self, findings: Findings) -> Iterator[tuple[StoredRow, str]]:
        """Yield the rows whose labels need the whole case."""
        for record in findings.moved_or_copied():
            yield from ((row, "moved_or_copied") for row in rows_of(record))
        for action in findings.actions:
            of_uses = (row for use in action.uses for row in self._use_rows.all_of(use))
            yield from ((row, _USE) for row in of_uses if not row.says_use)
            yield from ((row, actions.TAG) for row in self._use_rows.one_of(action.uses[0]))

    def CompileReport(self, analysis_mediator: Any) -> Any:
        findings = Findings(self._case)
        for row, label in self._correlated(findings):
            self._tag(analysis_mediator, row.event, label)
        result = super().CompileReport(analysis_mediator)
        result.analysis_counter = None  # pinfo would show the counts in place of the text
        result.text = text_report.for_storage(findings)
        return result


@cache
def _tag_rules() -> dict[str, list[Any]]:
    return dict(tagging_file.TaggingFile(str(formatters.TAG_RULES)).GetEventTaggingRules())


def _labels(event: Any, event_data: Any, event_data_stream: Any) -> list[str]:
    """Return the tags that need no correlation."""
    return [
        label
        for label, rules in _tag_rules().items()
        if any(rule.Match(event, event_data, event_data_stream, None) for rule in rules)
    ]
