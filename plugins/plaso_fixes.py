"""Fixes of plaso's own faults. The plugin works without any of them."""

import copy
from typing import Any

from linktrail.evidence import recognition
from linktrail.evidence.reader import TolerantReader
from linktrail.evidence.reading import identify
from linktrail.file_systems.ntfs import elsewhere
from linktrail.formats import compound_file
from linktrail.output import text_report
from linktrail.plugins import parsers, path_fixes
from linktrail.plugins.given_folder import LEARN_GIVEN_FOLDER
from linktrail.plugins.patching import Adds, Method, PlasoFix, Relies, Wraps
from linktrail.plugins.producing import is_ours
from linktrail.plugins.run_state import RunState
from linktrail.plugins.speed_fixes import SPEED_FIXES
from linktrail.timeline.contract import NEW_ATTRIBUTES, STOCK_ATTRIBUTES

NUMERIC_ATTRIBUTES = frozenset(
    name for name, kind in (STOCK_ATTRIBUTES | NEW_ATTRIBUTES).items() if kind in (int, float)
)


def _restore_labels(original: Method, self: Any, writer: Any, event_data: Any, *rest: Any) -> Any:
    """plaso forgets an event's `corrupted` and `recovered` flags when it serializes the event."""
    if is_ours(event_data):
        event_data._corrupted = hasattr(event_data, "damage")
        event_data._recovered = hasattr(event_data, "recovered_from")
    return original(self, writer, event_data, *rest)


def _count_labels_apart(
    original: Method, self: Any, stored: dict[str, Any], new: dict[str, int]
) -> None:
    """plaso stores a new label's count as a parser's, so that their total replaces the events'."""
    from plaso.containers.counts import EventLabelCount

    for label in sorted(new.keys() - stored.keys()):
        stored[label] = EventLabelCount(label=label, number_of_events=0)
        self.AddAttributeContainer(stored[label])
    original(self, stored, new)


def _learn_code_pages(original: Method, self: Any, configurations: Any) -> None:
    """plaso reads an image's code page from its registry, but does not pass it to parsers."""
    original(self, configurations)
    RunState.preferred_code_page = None
    RunState.code_pages = {
        path_spec.parent: configuration.code_page
        for configuration in configurations or []
        for path_spec in configuration.path_specs or []
        if configuration.code_page and path_spec.parent
    }


def _learn_preferred_code_page(original: Method, self: Any, code_page: str | None) -> None:
    original(self, code_page)
    RunState.preferred_code_page = code_page


def _learn_zone_in_worker(
    original: Method, self: Any, context: Any, configuration: Any, *rest: Any
) -> Any:
    """plaso applies --timezone after parsing, but a parser must compare a FAT file's times."""
    RunState.learn_time_zone(configuration.preferred_time_zone)
    return original(self, context, configuration, *rest)


def _learn_zone_in_engine(
    original: Method, self: Any, writer: Any, context: Any, configuration: Any, *rest: Any
) -> Any:
    RunState.learn_time_zone(configuration.preferred_time_zone)
    return original(self, writer, context, configuration, *rest)


def _parse_if_ours(extractor: Any, mediator: Any, entry: Any, stream: str, scanned: bool) -> None:
    if (
        recognition.kind_by_name(entry.name)
        and not stream
        and (why := elsewhere.of_file_entry(entry))
    ):
        mediator.ProduceWarning(why)
        return
    file = entry.GetFileObject(data_stream_name=stream)
    name = f"{entry.name}:{stream}" if stream else entry.name
    kind, head = identify(TolerantReader(file, file.get_size()), name)
    already_refused = scanned and head.startswith(compound_file.SIGNATURE)
    if not kind or already_refused:
        return
    if parser := extractor._parsers.get(parsers.PARSER_NAMES[kind]):
        extractor._ParseFileEntryWithParser(mediator, parser, entry, file_object=file)


def _offer_unclaimed(original: Method, self: Any, mediator: Any, entry: Any, stream: str) -> None:
    """Parse our files that match no signature, or whose signature scan met a read error."""
    RunState.handled = False
    failure = None
    try:
        original(self, mediator, entry, stream)
    except OSError as error:
        failure = error
    if not RunState.handled and not mediator.abort:
        _parse_if_ours(self, mediator, entry, stream, scanned=not failure)
    if failure and not RunState.handled:
        raise failure


def _survive_hashing(original: Method, self: Any, file_entry: Any, *rest: Any) -> None:
    """A read error while hashing would end the file; our parser reports it and reads the rest."""
    try:
        original(self, file_entry, *rest)
    except OSError:
        if not recognition.kind_by_name(file_entry.name):
            raise
        for analyzer in self._analyzers:
            analyzer.Reset()


def _keep_report_lines(original: Method, self: Any, writer: Any, values: Any) -> None:
    """pinfo reflows a report as one paragraph, which would undo the columns of its tables."""
    text = values[1]
    if isinstance(text, str) and text.startswith(text_report.HEADING):
        writer.Write(f"\n{text_report.without_row_rules(text)}\n")
    else:
        original(self, writer, values)


def _has_fewer_events(one: Any, other: Any) -> Any:
    """pinfo sorts its counts of warnings, and plaso gives them no order."""
    return one.number_of_events < other.number_of_events


def _match_zero(original: Method, self: Any, event: Any, data: Any, *rest: Any) -> Any:
    """psort's filters take 0 for "no value", but it is the first position and a real size."""
    name = self.left_operand
    if name in NUMERIC_ATTRIBUTES and getattr(data, name, None) == 0 and is_ours(data):
        matches = bool(self._CompareValue(0, self.right_operand))
        return matches == self._bool_value
    return original(self, event, data, *rest)


def _keep_leading_zeros(
    original: Method, self: Any, mediator: Any, event: Any, data: Any, *rest: Any
) -> Any:
    """psort's CSV prints .077 seconds as .770. Given only the timestamp, it prints them right."""
    misprinted = event.timestamp < 0 or event.timestamp % 1_000_000 < 100_000
    if misprinted and is_ours(data) and not mediator.dynamic_time:
        event = copy.copy(event)
        event.date_time = None
    return original(self, mediator, event, data, *rest)


_MEDIATOR = "parsers.mediator.ParserMediator"
_EXTRACTOR = "engine.extractors.EventDataExtractor"
_WORKER = "engine.worker.EventExtractionWorker"
_OPERATOR = "filters.filters.GenericBinaryOperator"

PLASO_FIXES = (
    PlasoFix(
        name="paths that are not UTF-8",
        without_it="log2timeline cannot read a file or source with such a path",
        changes=path_fixes.ANY_PATH,
    ),
    PlasoFix(
        name="junctions",
        without_it="on Windows, log2timeline follows a junction out of a mounted image",
        changes=path_fixes.JUNCTIONS,
    ),
    PlasoFix(
        name="given folder",
        without_it="in a folder, only files in a profile's AppData or in a collection get a user",
        changes=(LEARN_GIVEN_FOLDER,),
    ),
    PlasoFix(
        name="labels",
        without_it="events can lack the labels corrupted and recovered; "
        "the attributes damage and recovered_from still say it",
        changes=(
            Wraps(
                owner="engine.timeliner.EventDataTimeliner",
                method="ProcessEventData",
                parameters=("storage_writer", "event_data"),
                wrapper=_restore_labels,
            ),
        ),
    ),
    PlasoFix(
        name="count of events",
        without_it="pinfo and psort can give the number of labels as the number of events",
        changes=(
            Wraps(
                owner="storage.writer.StorageWriter",
                method="UpdateEventLabelsCounter",
                parameters=("stored_event_labels_counter", "event_labels_counter"),
                wrapper=_count_labels_apart,
            ),
            Relies("containers.counts.EventLabelCount", "__init__", mentions="label"),
        ),
    ),
    PlasoFix(
        name="code page",
        without_it="the code page in an image's registry is not used; give --codepage",
        changes=(
            Wraps(
                owner=_MEDIATOR,
                method="_CreateEnvironmentVariablesPerPathSpec",
                parameters=("system_configurations",),
                wrapper=_learn_code_pages,
            ),
            Wraps(
                owner=_MEDIATOR,
                method="SetPreferredCodepage",
                parameters=("code_page",),
                wrapper=_learn_preferred_code_page,
            ),
        ),
    ),
    PlasoFix(
        name="time zone",
        without_it="shortcuts on FAT get no use rows; `linktrail timeline` gives them",
        changes=(
            Wraps(
                owner="multi_process.extraction_process.ExtractionWorkerProcess",
                method="_CreateParserMediator",
                parameters=("resolver_context", "processing_configuration"),
                wrapper=_learn_zone_in_worker,
            ),
            Wraps(
                owner="single_process.extraction_engine.SingleProcessEngine",
                method="_CreateParserMediator",
                parameters=("storage_writer", "resolver_context", "processing_configuration"),
                wrapper=_learn_zone_in_engine,
            ),
        ),
    ),
    PlasoFix(
        name="signature scan",
        without_it="a shortcut or jump list whose signature is damaged or unreadable "
        "gives no events; `linktrail timeline` reads it",
        changes=(
            Wraps(
                owner=_EXTRACTOR,
                method="ParseDataStream",
                parameters=("parser_mediator", "file_entry", "data_stream_name"),
                wrapper=_offer_unclaimed,
            ),
            Relies(_EXTRACTOR, "_ParseFileEntryWithParser", mentions="file_object"),
            Relies(_EXTRACTOR, "_InitializeParserObjects", mentions="_parsers"),
        ),
    ),
    PlasoFix(
        name="hashing",
        without_it="a file with an unreadable sector gives no events; give --hashers none",
        changes=(
            Wraps(
                owner=_WORKER,
                method="_AnalyzeDataStream",
                parameters=("file_entry",),
                wrapper=_survive_hashing,
            ),
            Relies(_WORKER, "__init__", mentions="_analyzers"),
        ),
    ),
    PlasoFix(
        name="report layout",
        without_it="pinfo reflows the analysis report, so that its columns do not line up",
        changes=(
            Wraps(
                owner="cli.views.CLITableView",
                method="_WriteRow",
                parameters=("output_writer", "values"),
                wrapper=_keep_report_lines,
            ),
        ),
    ),
    PlasoFix(
        name="count of warnings",
        without_it="pinfo can fail on storage that has warnings for two files",
        changes=(Adds("containers.counts.WarningCount", "__lt__", function=_has_fewer_events),),
    ),
    PlasoFix(
        name="zero in filters",
        without_it="a psort filter never matches the number 0, as in mru_position == 0",
        changes=(
            Wraps(
                owner=_OPERATOR,
                method="Matches",
                parameters=("event", "event_data"),
                wrapper=_match_zero,
            ),
            Relies(_OPERATOR, "Matches", mentions="_bool_value"),
            Relies(_OPERATOR, "Matches", mentions="_CompareValue"),
        ),
    ),
    PlasoFix(
        name="fractions of seconds",
        without_it="psort's default CSV prints .077 seconds as .770; give --dynamic_time",
        changes=(
            Wraps(
                owner="output.formatting_helper.FieldFormattingHelper",
                method="_FormatDateTime",
                parameters=("output_mediator", "event", "event_data"),
                wrapper=_keep_leading_zeros,
            ),
        ),
    ),
    *SPEED_FIXES,
)
