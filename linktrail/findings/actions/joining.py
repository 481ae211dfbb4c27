"""The later steps of grouping: uses that join the action of another record."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from operator import itemgetter
from typing import Any, Generic

from linktrail.findings.actions.same_item import SAME_ACTION, Group
from linktrail.findings.actions.use import Naming, T, Use

# Windows numbers a shortcut whose name is taken: `plan.docx (2)`, or `plan (2).docx`.
_NUMBER = re.compile(r" \(\d+\)(?=(?:\.[^.]*)?$)")
_DRIVE = re.compile(r".* \(([a-z])\)")  # the shortcut to E:\ is called `STICK (E)`
_GUESSED = "?"  # before a name that counts only if no action has the exact one
_ANYWHERE = "*"  # before the name of a folder whose path is not known

_Labels = Callable[[Use[Any]], Iterable[str]]


def _name(path: str) -> str:
    return path.rpartition("/" if "://" in path else "\\")[2]


def _folder(use: Use[Any]) -> str:
    return "" if use.naming is Naming.NAME else use.path.rpartition("\\")[0]


def _item_names(use: Use[Any]) -> Iterator[str]:
    """Yield the name of the use's item, or those that its shortcut can have been called after."""
    name = _name(use.path)
    yield name
    if use.naming is Naming.NAME:
        drive = _DRIVE.fullmatch(name)
        yield _GUESSED + name
        yield _GUESSED + (f"{drive[1]}:" if drive else _NUMBER.sub("", name))


def _shortcut_names(name: str) -> tuple[str, ...]:
    """Where Explorer hides extensions, a shortcut's name may lack its item's."""
    return name, _GUESSED + name, _GUESSED + (name.rpartition(".")[0] or name)


class _Actions(Generic[T]):
    """The groups that are actions, by owner, label and time."""

    def __init__(self, offered: _Labels, wanted: _Labels) -> None:
        self._offered, self._wanted = offered, wanted
        self._groups: dict[tuple[str, str, str, int], list[Group[T]]] = defaultdict(list)

    @staticmethod
    def _keys(group: Group[T], labels_of: _Labels) -> list[tuple[str, str, str]]:
        owners = {(use.machine, use.user) for use in group.uses}
        labels = {label for use in group.uses if use.path for label in labels_of(use)}
        return sorted((*owner, label) for owner in owners for label in labels)

    def add(self, group: Group[T]) -> None:
        for key in self._keys(group, self._offered):
            self._groups[(*key, group.start // SAME_ACTION)].append(group)

    def _nearest(self, keys: list[tuple[str, str, str]], time: int) -> Group[T] | None:
        step = time // SAME_ACTION
        near = [
            (_GUESSED in label[:2], abs(time - group.start), group)
            for machine, user, label in keys
            for each in (step - 1, step, step + 1)
            for group in self._groups.get((machine, user, label, each), ())
            if abs(time - group.start) <= SAME_ACTION
        ]
        return min(near, key=itemgetter(0, 1))[-1] if near else None

    def give_away(self, group: Group[T]) -> list[tuple[Use[T], Group[T]]]:
        """Take each use that has an action near it out of the group, and return it with that."""
        keys = self._keys(group, self._wanted)
        nearest = [(use, self._nearest(keys, use.time)) for use in group.uses]
        group.uses = [use for use, action in nearest if not action]
        return [(use, action) for use, action in nearest if action]


def _naming(group: Group[Any]) -> Naming:
    return min(use.naming for use in group.uses)


def _file_names(use: Use[Any]) -> tuple[str, ...]:
    name = _name(use.path)
    return (name,) if use.naming is Naming.NAME else _shortcut_names(name)


def join_by_name(groups: list[Group[T]]) -> list[Group[T]]:
    """Give each use whose folder is not certain to an action on a file of that name."""
    namings = {group: _naming(group) for group in groups}
    if not any(namings.values()):
        return groups
    actions = _Actions[T](offered=_file_names, wanted=_item_names)
    for group in sorted(groups, key=namings.__getitem__):
        if namings[group] is not Naming.PATH:
            for use, action in actions.give_away(group):
                action.uses.append(use)
        actions.add(group)
    return [group for group in groups if group.uses]


def _parent_folder(use: Use[Any]) -> tuple[str, ...]:
    folder = _folder(use)
    name = _name(folder)
    return (folder, _ANYWHERE + name, _ANYWHERE + _GUESSED + name) if folder else ()


def _as_folder(use: Use[Any]) -> Iterable[str]:
    if use.naming is Naming.PATH:
        return (use.path,)
    return (_ANYWHERE + name for name in _item_names(use))


def _depth(group: Group[Any]) -> int:
    return max(0 if use.naming is Naming.NAME else use.path.count("\\") + 1 for use in group.uses)


def join_folders(groups: list[Group[T]]) -> list[Group[T]]:
    """Give each use of a folder to an action on an item in it."""
    actions = _Actions[T](offered=_parent_folder, wanted=_as_folder)
    for group in sorted(groups, key=_depth, reverse=True):
        for use, action in actions.give_away(group):
            action.of_folder.append(use)
        actions.add(group)
    return [group for group in groups if group.uses]
