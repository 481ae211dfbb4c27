"""The one event builder, for the plugin and the command alike."""

from collections.abc import Iterator

from linktrail.evidence.reading import Evidence
from linktrail.files.provenance import Source
from linktrail.formats.shell_link import Link
from linktrail.timeline import indicators
from linktrail.timeline.attributes import Attributes
from linktrail.timeline.detail import Detail
from linktrail.timeline.event_times import GivenTimes
from linktrail.timeline.events import Event, Facts
from linktrail.timeline.facts.link import link_facts
from linktrail.timeline.facts.marks import add_indicators
from linktrail.timeline.file_times import shortcut_times
from linktrail.timeline.list_events import ListEvents
from linktrail.timeline.record_events import RecordEvents
from linktrail.timeline.uses import USED


def _file_indicators(evidence: Evidence, source: Source) -> Iterator[str]:
    if evidence.appended:
        yield indicators.APPENDED_DATA
    if indicators.has_override(source.original_name):
        yield indicators.BIDI_OVERRIDE


def _appended_facts(evidence: Evidence) -> Attributes:
    appended = evidence.appended
    if not appended:
        return {}
    return {"appended_size": appended.size, "appended_sha256": appended.sha256 or None}


def _shortcut_events(
    link: Link, evidence: Evidence, source: Source, detail: Detail
) -> Iterator[Event]:
    attributes, times = link_facts(link, None, source, detail)
    add_indicators(attributes, *_file_indicators(evidence, source))
    role = source.location.role
    attributes["found_in"] = role
    attributes["use_evidence"] = USED if role == "recent" else None
    attributes |= _appended_facts(evidence)
    flagged = bool(attributes["indicators"])
    times += shortcut_times(link, source.times, role=role, flagged=flagged)
    facts = Facts(attributes, times)
    return RecordEvents(evidence.kind, source, detail).of_link(link, facts, None, GivenTimes())


def build_events(
    evidence: Evidence, source: Source, detail: Detail = Detail.ALL
) -> Iterator[Event]:
    """Yield the events of one file."""
    if evidence.link:
        yield from _shortcut_events(evidence.link, evidence, source, detail)
    elif evidence.jump_list:
        yield from ListEvents(evidence.jump_list, source, detail)
