"""Handing events to plaso."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from plaso.containers import events as plaso_events

from linktrail.evidence.problems import warnings
from linktrail.evidence.reading import Evidence
from linktrail.files.provenance import Source
from linktrail.formats.times import Time
from linktrail.timeline.builder import build_events
from linktrail.timeline.events import Event
from linktrail.timeline.meanings import by_meaning


def is_ours(data: Any) -> bool:
    return hasattr(data, "linktrail_version")


@lru_cache(maxsize=4096, typed=True)
def _date_time(time: Time) -> Any:
    """Folders' times recur from link to link, and dfdatetime is slow to make and convert each."""
    return time.date_time


def event_data(event: Event) -> Any:
    """Return plaso's container for an event whose times all have one name."""
    data = plaso_events.EventData(data_type=event.data_type)
    values = vars(data)
    values.update(event.attributes)
    values["_parser_chain"] = event.parser
    if event.times:
        date_times = [_date_time(time) for _, time in event.times]
        values[event.times[0][0]] = date_times if len(date_times) > 1 else date_times[0]
    return data


def produce_events(mediator: Any, events: Iterable[Event]) -> None:
    """Store events as those of the mediator's current data stream."""
    for event in events:
        if mediator.abort:
            return
        labels = dict.fromkeys(event.labels, True)
        known_hash = None  # plaso's leaves out the times, so it is the same for most parts
        for part in by_meaning(event):
            data, has_same_values = event_data(part), part.attributes is event.attributes
            if has_same_values:
                data._event_values_hash = known_hash
            mediator.ProduceEventData(data, **labels)
            if has_same_values:
                known_hash = data._event_values_hash


def produce_evidence(mediator: Any, evidence: Evidence, source: Source) -> None:
    """Store a file's warnings and events as those of the mediator's current data stream."""
    for message in warnings(evidence.problems):
        mediator.ProduceWarning(message)
    produce_events(mediator, build_events(evidence, source))
