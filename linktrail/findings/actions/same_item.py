"""The first step of grouping: uses that name one item within the same seconds."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Generic

from linktrail.findings.actions.use import Kind, Naming, T, Use

SECOND = 1_000_000
# Of 719 real pairs of a program's entry and Quick Access's, 655 are within 2 seconds.
SAME_ACTION = 5 * SECOND


@dataclass(slots=True, eq=False)
class Group(Generic[T]):
    """An action in the making."""

    start: int
    uses: list[Use[T]] = field(default_factory=list)
    of_folder: list[Use[T]] = field(default_factory=list)
    host: str = ""
    user: str = ""
    merged_into: "Group[T] | None" = None

    def may_be_of(self, host: str, user: str) -> bool:
        """A copy of the evidence may have lost its host or its user, but it names no other."""
        is_other_host = host and self.host and host != self.host
        return not (is_other_host or (user and self.user and user != self.user))

    def take(self, uses: list[Use[T]], host: str, user: str) -> None:
        self.uses += uses
        self.host, self.user = self.host or host, self.user or user


def _keys(use: Use[Any]) -> Iterator[Hashable]:
    """Yield what the use has in common with the others of its action."""
    for object_id in use.object_ids:
        yield use.machine, use.user, object_id, use.arguments
    if use.path:
        yield use.machine, use.user, use.path, use.arguments, use.naming is Naming.NAME
    if use.application and use.kind is not Kind.JOURNAL:  # a recovered copy may lack its path
        yield use.machine, use.user, use.application, use.record[0], use.time
    # Some collectors log a file's times to the second. An entry holds its own.
    moment = use.time // SECOND if use.kind is Kind.SHORTCUT else use.time
    yield moment, use.record


def _still_open(group: Group[T] | None, time: int) -> Group[T] | None:
    while group and group.merged_into:
        group = group.merged_into
    return group if group and time - group.start <= SAME_ACTION else None


def by_item(uses: Iterable[Use[T]]) -> list[Group[T]]:
    """Group uses that come in the order of time."""
    groups: list[Group[T]] = []
    latest: dict[Hashable, Group[T]] = {}
    for use in uses:
        host = use.file.system.host.lower()
        keys = [*_keys(use)]
        found = [group for key in keys if (group := _still_open(latest.get(key), use.time))]
        joined: Group[T] | None = None
        for group in sorted(dict.fromkeys(found), key=lambda each: each.start):
            if not joined and group.may_be_of(host, use.user):
                joined = group
                joined.take([use], host, use.user)
            elif joined and joined.may_be_of(group.host, group.user):
                joined.take(group.uses, group.host, group.user)
                group.merged_into = joined
        if not joined:
            joined = Group(use.time, [use], host=host, user=use.user)
            groups.append(joined)
        latest.update(dict.fromkeys(keys, joined))
    return [group for group in groups if not group.merged_into]
