"""Only what each link and entry says: its target, its times, and what is wrong with it."""

from typing import Any

from linktrail.cli.progress import Progress
from linktrail.cli.reading import Found
from linktrail.cli.show.describe import file_names
from linktrail.evidence.records import StoredEntry
from linktrail.timeline.events import ENTRY, LINK, Event

_FIRST = "entry_number", "target_path", "shown_arguments", "title"
_LAST = (
    *("application_name", "volume_label", "volume_serial", "machine_identifier"),
    *("partial_path", "uncertain_text", "recovered_from", "indicators", "damage"),
)
# An entry's time is not always a use: pinning sets it too.
_TIMES = {
    (LINK, "first_use_time"): "first_use",
    (LINK, "latest_use_time"): "latest_use",
    (LINK, "modification_time"): "target_modified",
    (ENTRY, "modification_time"): "entry_time",
}


def _times(event: Event) -> dict[str, str]:
    named = ((_TIMES.get((event.data_type, name)), time) for name, time in event.times)
    return {name: str(time) for name, time in named if name}


def _record(first: Event, *others: Event) -> dict[str, Any]:
    values = first.attributes
    times = {name: time for event in (*others, first) for name, time in _times(event).items()}
    return {
        "record": "entry" if first.data_type == ENTRY else "link",
        **{name: values[name] for name in _FIRST if name in values},
        **times,
        **{name: values[name] for name in _LAST if name in values},
    }


def _events_by_record(found: Found, progress: Progress) -> list[list[Event]]:
    """The events with a record's other times follow the one that holds the record."""
    groups: list[list[Event]] = []
    for event in found.events(progress):
        if event.data_type not in (LINK, ENTRY):
            continue
        if event.record or not groups:
            groups.append([event])
        else:
            groups[-1].append(event)
    return groups


def describe_shortly(found: Found, progress: Progress) -> dict[str, Any]:
    """An entry stands for its link too."""
    groups = _events_by_record(found, progress)
    entries = (first.record for first, *_ in groups if isinstance(first.record, StoredEntry))
    links_of_entries = {id(entry.link.link) for entry in entries if entry.link}
    records = [_record(*group) for group in groups if id(group[0].record) not in links_of_entries]
    problems = [{"offset": each.offset, "cause": each.cause} for each in found.evidence.problems]
    return {
        **file_names(found.file),
        "records": records,
        **({"problems": problems} if problems else {}),
    }
