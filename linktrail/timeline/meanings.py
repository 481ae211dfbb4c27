"""What an event's times mean: which of them date a use, and one event for each meaning.

plaso's formatter sees an event's attributes but not the description of a row's time. So a message
can say what its time means only if the event holds no time of another meaning.
"""

from linktrail.timeline.event_times import Times
from linktrail.timeline.events import ENTRY, Event
from linktrail.timeline.file_times import same_moment
from linktrail.timeline.uses import USED

# The values of `use_kind`.
FIRST_USE, LATEST_USE, ONLY_USE = "first use", "latest use", "first and latest use"
ENTRY_USE, JOURNAL_USE = "jump list entry", "journal use"

_UNDATED = ""  # stands for the name of the time of an event that has none
_USES_OF_AN_ENTRY = {"modification_time": ENTRY_USE, _UNDATED: ENTRY_USE}
_USES_OF_A_SHORTCUT = {
    "first_use_time": FIRST_USE,
    "latest_use_time": LATEST_USE,
    "journal_use_time": JOURNAL_USE,
}
_ONLY_USE_OF_A_SHORTCUT = {"latest_use_time": ONLY_USE, "journal_use_time": JOURNAL_USE}


def _use_kinds(event: Event) -> dict[str, str]:
    """Return the kind of use that a time of each name would date in this event."""
    if event.attributes.get("use_evidence") != USED:
        return {}
    if event.data_type == ENTRY:
        return _USES_OF_AN_ENTRY
    if event.attributes.get("use_kind") == ONLY_USE:  # split already, and without the first time
        return _ONLY_USE_OF_A_SHORTCUT
    times = dict(event.times)
    first, latest = times.get("first_use_time"), times.get("latest_use_time")
    used_once = first and latest and same_moment(first.microseconds, latest.microseconds)
    return _ONLY_USE_OF_A_SHORTCUT if used_once else _USES_OF_A_SHORTCUT


def _times_by_name(event: Event) -> dict[str, Times]:
    named: dict[str, Times] = {}
    for each in event.times:
        named.setdefault(each[0], []).append(each)
    return named or {_UNDATED: []}


def _part(event: Event, times: Times, use_kind: str | None) -> Event:
    attributes = {**event.attributes, "use_kind": use_kind} if use_kind else event.attributes
    return Event(event.data_type, event.parser, attributes, times, event.record)


def by_meaning(event: Event) -> list[Event]:
    """Return an event for the times of each name, or one without times. A use gets `use_kind`.

    The others share the given event's attributes, so that an output can tell them by identity.
    """
    kinds = _use_kinds(event)
    if not kinds and len(event.times) < 2:
        return [event]
    return [_part(event, times, kinds.get(name)) for name, times in _times_by_name(event).items()]


def use_events(event: Event) -> list[Event]:
    """Return those of `by_meaning` that date a use. Only an entry's can be without a time."""
    kinds = _use_kinds(event)
    named = _times_by_name(event) if kinds else {}
    return [_part(event, times, kinds[name]) for name, times in named.items() if name in kinds]
