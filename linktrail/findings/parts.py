"""A part of a case: its records and their actions, and how to keep only some of them.

Every finding is made from a part, so what a part does not hold can be in no report.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from linktrail.findings import actions as grouping
from linktrail.findings.detections import clearing
from linktrail.findings.detections.clearing import Clearing, Sign
from linktrail.findings.journals import Journal, journals
from linktrail.findings.records import (
    TARGET_TIMES,
    USES,
    Action,
    Dated,
    Meaning,
    Record,
    Use,
    last_change,
)
from linktrail.findings.scope import Scope

# These do not date anything that was done with the item, and so bring no record into a period.
_OF_NO_PERIOD = USES | TARGET_TIMES | {Meaning.LIST_MODIFIED}
# The shortcut may have led to another folder at such a time.
_BEFORE_LAST_WRITING = (Meaning.FIRST_USE, Meaning.JOURNAL_USE)


class Part(NamedTuple):
    """Clearings and journals are found before a part is narrowed, since they need all of it."""

    records: list[Record]
    actions: list[Action]
    clearings: list[Clearing]
    journals: list[Journal]


def _actions(records: list[Record]) -> Iterator[Action]:
    uses = (
        grouping.use_of(each.values, each.is_entry, each.file, time, (each, meaning))
        for each in records
        if each.uses
        for meaning, time in each.all_times
        if meaning in USES
    )
    for action in grouping.group_uses(uses):
        if len(action.of_item) > 1:
            for use in action.later_path:
                use.item[0].values["link_refreshed"] = True
        of_item = [Use(*use.item, use.time) for use in action.of_item]
        of_folder = [Use(*use.item, use.time, is_of_folder=True) for use in action.of_folder]
        yield Action(of_item + of_folder, action.record_count)


def _is_at_its_path(use: Use, action: Action) -> bool:
    record, standing = use.record, action.record
    if use.is_of_folder or record.is_refreshed:
        return False
    if record is standing or use.meaning not in _BEFORE_LAST_WRITING:
        return True
    return standing.has_name_only or record.target.lower() == standing.target.lower()


def _joined_to_records(actions: Iterable[Action]) -> list[Action]:
    """Tell each record which actions it supports."""
    joined = [*actions]
    for action in joined:
        for use in action.uses:
            record = use.record
            if action not in record.actions:
                record.actions.append(action)
            if _is_at_its_path(use, action) and action not in record.actions_here:
                record.actions_here.append(action)
    return joined


def whole(records: list[Record]) -> Part:
    """Return the part that these records are, which must be all that their profiles have."""
    actions = _joined_to_records(_actions(records))
    clearings = clearing.deleted_at_once(records) + clearing.by_what_is_left(records)
    return Part(records, actions, clearings, journals(records))


def _copy(record: Record, times: list[Dated]) -> Record:
    """The path that a move led to is left out with the time of that move."""
    copy = replace(record, all_times=times)
    if "current_path" in record.values and last_change([copy]) != last_change([record]):
        copy.values = {name: each for name, each in record.values.items() if name != "current_path"}
    return copy


def _copied(
    part: Part, actions: list[Action], others: Iterable[Record], scope: Scope
) -> tuple[dict[Record, Record], list[Action]]:
    """Copy these actions and records, without any other use or any time outside the period."""
    uses = {
        action: [use for use in action.uses if scope.covers_time(use.time)] for action in actions
    }
    chosen = {use[:3] for kept in uses.values() for use in kept}
    wanted = {record for record, *_ in chosen}.union(others)

    def times(record: Record) -> list[Dated]:
        return [
            (meaning, time)
            for meaning, time in record.all_times
            if ((record, meaning, time) in chosen if meaning in USES else scope.covers_time(time))
        ]

    copies = {each: _copy(each, times(each)) for each in part.records if each in wanted}
    return copies, _joined_to_records(
        Action([use._replace(record=copies[use.record]) for use in kept], action.record_count)
        for action, kept in uses.items()
    )


def _happened_in(record: Record, scope: Scope) -> bool:
    times = (time for meaning, time in record.all_times if meaning not in _OF_NO_PERIOD)
    return any(map(scope.covers_time, times))


def _clearings_in(part: Part, copies: dict[Record, Record], scope: Scope) -> Iterator[Clearing]:
    for each in part.clearings:
        records = [copies[record] for record in each.records if record in copies]
        ends_in_period = each.end is not None and scope.covers_time(each.end)
        if each.sign is not Sign.DELETED_AT_ONCE and ends_in_period and records:
            start = each.start if each.start is not None and scope.covers_time(each.start) else None
            yield each._replace(start=start, records=records)


def _journals_in(part: Part, scope: Scope) -> Iterator[Journal]:
    for each in part.journals:
        start = each.start if scope.first is None else max(each.start, scope.first)
        end = each.end if scope.last is None else min(each.end, scope.last)
        if start <= end:
            yield each._replace(start=start, end=end)


def in_period(part: Part, scope: Scope) -> Part:
    """Keep the actions of the period, and the records of whatever else happened in it."""
    actions = [action for action in part.actions if scope.covers_time(action.time)]
    others = (record for record in part.records if _happened_in(record, scope))
    copies, actions = _copied(part, actions, others, scope)
    records = [*copies.values()]
    clearings = [*clearing.deleted_at_once(records), *_clearings_in(part, copies, scope)]
    return Part(records, actions, clearings, [*_journals_in(part, scope)])


def selected(part: Part, actions: Iterable[Action], records: Iterable[Record]) -> Part:
    """Keep these actions with their records, and these records without their other actions."""
    chosen_actions, chosen_records = {*actions}, {*records}
    in_order = [action for action in part.actions if action in chosen_actions]
    copies, kept_actions = _copied(part, in_order, chosen_records, Scope())
    sources = {record.file.source for record in copies}
    return Part(
        records=[*copies.values()],
        actions=kept_actions,
        clearings=[
            each._replace(records=[copies[record] for record in each.records])
            for each in part.clearings
            if chosen_records.issuperset(each.records)
        ],
        journals=[each for each in part.journals if each.source in sources],
    )
