"""The events of a shortcut, or of the name that is left of one."""

from collections.abc import Iterator
from dataclasses import replace

from linktrail.evidence.reading import Evidence
from linktrail.files.provenance import Source
from linktrail.formats.shell_link import Link, decode_link
from linktrail.printable import clean
from linktrail.timeline import indicators
from linktrail.timeline.attributes import Attributes
from linktrail.timeline.detail import Detail
from linktrail.timeline.event_times import GivenTimes
from linktrail.timeline.events import Event, Facts
from linktrail.timeline.facts.link import link_facts
from linktrail.timeline.facts.marks import add_indicators
from linktrail.timeline.file_times import shortcut_times
from linktrail.timeline.record_events import RecordEvents
from linktrail.timeline.shortcuts.journal import journal_events
from linktrail.timeline.uses import AUTOMATIC, shortcut_evidence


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


def _link_without_content() -> Link:
    link, _ = decode_link(b"")
    link.problems.clear()
    return link


def _name_facts(source: Source) -> Facts:
    """Windows names a Recent shortcut after its target."""
    name = source.original_name[: -len(".lnk")]
    return Facts({"target_path": clean(name) or None, "target_source": "shortcut_name"}, [])


def shortcut_events(evidence: Evidence, source: Source, detail: Detail) -> Iterator[Event]:
    """A shortcut of which only the name is left is taken as a link that holds nothing."""
    link = evidence.link or _link_without_content()
    attributes, times = (
        link_facts(link, None, source, detail) if evidence.link else _name_facts(source)
    )
    add_indicators(attributes, *_file_indicators(evidence, source))
    role = attributes["found_in"] = source.location.role
    if role == "recent":
        attributes["use_evidence"] = shortcut_evidence(attributes.get("target_path"))
        attributes["journal_period"] = source.journal_period
    attributes |= _appended_facts(evidence)
    own_times = shortcut_times(
        link,
        source.times,
        role=role,
        flagged=bool(attributes["indicators"]),
        automatic=attributes.get("use_evidence") == AUTOMATIC,
    )
    records = RecordEvents(evidence.kind, source, detail)
    events = records.of_link(link, Facts(attributes, times + own_times), None, GivenTimes())
    if source.history:
        return journal_events(next(events), own_times, source.history, source.location.user)
    if not evidence.link:  # it has no times of its target, and needs no row that says so
        return iter([replace(next(events), times=own_times)])
    return events
