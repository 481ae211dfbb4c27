"""The one event builder, for the plugin and the command alike."""

from collections.abc import Iterator

from linktrail.evidence.reading import Evidence
from linktrail.files.provenance import Source
from linktrail.timeline.detail import Detail
from linktrail.timeline.events import Event
from linktrail.timeline.list_events import ListEvents
from linktrail.timeline.shortcuts.events import shortcut_events


def build_events(
    evidence: Evidence, source: Source, detail: Detail = Detail.ALL
) -> Iterator[Event]:
    """Yield the events of one file."""
    if evidence.link or source.name_only or source.history:
        yield from shortcut_events(evidence, source, detail)
    elif evidence.jump_list:
        yield from ListEvents(evidence.jump_list, source, detail)
