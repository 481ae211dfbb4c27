"""`psort --analysis linktrail`: tags, and a report of findings."""

from functools import cache
from typing import Any

from plaso.analysis import interface
from plaso.engine import tagging_file

from linktrail import formatters
from linktrail.findings.case import Case
from linktrail.findings.findings import Findings
from linktrail.findings.saved.rows import plaso_origin
from linktrail.output import text_report
from linktrail.timeline.events import ENTRY, LINK


class LinktrailAnalysis(interface.AnalysisPlugin):  # type: ignore[misc]
    """Tags shortcut and jump list events, and reports volumes, shares, machines and trails."""

    NAME = "linktrail"

    def __init__(self) -> None:
        super().__init__()
        self._case = Case()

    def ExamineEvent(
        self, analysis_mediator: Any, event: Any, event_data: Any, event_data_stream: Any
    ) -> None:
        path_spec = getattr(event_data_stream, "path_spec", None)
        display_name = analysis_mediator.GetDisplayNameForPathSpec(path_spec)
        origin = plaso_origin(display_name, event_data, event_data_stream)
        self._case.add(vars(event_data), origin, event.timestamp, event.timestamp_desc, row=event)
        if event_data.data_type not in (LINK, ENTRY):
            return
        if labels := _labels(event, event_data, event_data_stream):
            analysis_mediator.ProduceEventTag(self._CreateEventTag(event, labels))

    def CompileReport(self, analysis_mediator: Any) -> Any:
        findings = Findings(self._case)
        for record in findings.moved_or_copied():
            for event in record.rows:
                analysis_mediator.ProduceEventTag(self._CreateEventTag(event, ["moved_or_copied"]))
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
