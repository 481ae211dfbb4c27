"""Uses into actions, a stretch of time after another, so that memory does not grow with a case."""

from collections.abc import Iterable, Iterator
from itertools import islice

from linktrail.findings.actions.action import Action
from linktrail.findings.actions.joining import join_by_name, join_folders
from linktrail.findings.actions.same_item import SAME_ACTION, by_item
from linktrail.findings.actions.use import T, Use

USES_AT_ONCE = 10_000
# A later use can change an action only through a chain of steps of SAME_ACTION each.
_STILL_OPEN = 12 * SAME_ACTION


def _actions(uses: list[Use[T]]) -> list[Action[T]]:
    precedence = {use: use.precedence() for use in uses}
    in_order = sorted(uses, key=lambda use: (use.time, precedence[use]))
    actions = [
        Action(
            of_item=sorted(group.uses, key=precedence.__getitem__),
            of_folder=sorted(group.of_folder, key=precedence.__getitem__),
        )
        for group in join_folders(join_by_name(by_item(in_order)))
    ]
    return sorted(actions, key=lambda action: (action.time, precedence[action.main]))


def group_sorted_uses(uses: Iterable[Use[T]]) -> Iterator[Action[T]]:
    """Yield the actions of uses that come in the order of time, in that order too."""
    uses = iter(uses)
    waiting: list[Use[T]] = []
    # At least as many are new as waited, so that no use is grouped more than twice on average.
    while new := [*islice(uses, max(USES_AT_ONCE, len(waiting)))]:
        settled_until = new[-1].time - _STILL_OPEN
        actions, waiting = _actions(waiting + new), []
        for action in actions:
            if action.time < settled_until:
                yield action
            else:
                waiting += action.uses
    yield from _actions(waiting)


def group_uses(uses: Iterable[Use[T]]) -> list[Action[T]]:
    """Return the actions in the order of time. The order of the uses changes nothing."""
    return [*group_sorted_uses(sorted(uses, key=lambda use: use.time))]
