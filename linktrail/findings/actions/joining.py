"""The later steps of grouping: uses that join the action of another record."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Generic

from linktrail.findings.actions.same_item import SAME_ACTION, Group
from linktrail.findings.actions.use import Naming, T, Use

# Windows numbers a shortcut whose name is taken: `plan.docx (2)`, or `plan (2).docx`.
_NUMBER = re.compile(r" \(\d+\)(?=(?:\.[^.]*)?$)")
_DRIVE = re.compile(r".* \(([a-z])\)")  # the shortcut to E:\ is called `STICK (E)`

_Labels = Callable[[Use[Any]], Iterable[str]]


def _name(path: str) -> str:
    return path.rpartition("/" if "://" in path else "\\")[2]


def _folder(use: Use[Any]) -> str:
    return "" if use.naming is Naming.NAME else use.path.rpartition("\\")[0]


def _shortcut_names(use: Use[Any]) -> set[str]:
    """Return the names that an item can have had, if a shortcut was called after it."""
    name = _name(use.path)
    drive = _DRIVE.fullmatch(name)
    return {name, _NUMBER.sub("", name), f"{drive[1]}:" if drive else ""}


class _Actions(Generic[T]):
    """The groups that are actions, by owner, label and time."""

    def __init__(self, offered: _Labels, wanted: _Labels) -> None:
        self._offered, self._wanted = offered, wanted
        self._groups: dict[tuple[str, str, str, int], list[Group[T]]] = defaultdict(list)

    @staticmethod
    def _keys(group: Group[T], labels_of: _Labels) -> list[tuple[str, str, str]]:
        owners = {(use.machine, use.user) for use in group.uses}
        labels = {label for use in group.uses for label in labels_of(use) if label}
        return sorted((*owner, label) for owner in owners for label in labels)

    def add(self, group: Group[T]) -> None:
        for key in self._keys(group, self._offered):
            self._groups[(*key, group.start // SAME_ACTION)].append(group)

    def _near(self, keys: list[tuple[str, str, str]], time: int) -> Iterator[Group[T]]:
        step = time // SAME_ACTION
        for key in keys:
            for each in (step - 1, step, step + 1):
                groups = self._groups.get((*key, each), ())
                yield from (group for group in groups if abs(time - group.start) <= SAME_ACTION)

    def give_away(self, group: Group[T]) -> Iterator[tuple[Use[T], Group[T]]]:
        """Take each use that has an action near it out of the group, and yield it with that."""
        keys, kept = self._keys(group, self._wanted), []
        for use in group.uses:
            distances = {each: abs(use.time - each.start) for each in self._near(keys, use.time)}
            if distances:
                yield use, min(distances, key=distances.__getitem__)
            else:
                kept.append(use)
        group.uses = kept


def _naming(group: Group[Any]) -> Naming:
    return min(use.naming for use in group.uses)


def _file_names(use: Use[Any]) -> tuple[str, str]:
    """Where Explorer hides extensions, a shortcut's name may lack its item's."""
    name = _name(use.path)
    return name, name.rpartition(".")[0]


def join_by_name(groups: list[Group[T]]) -> list[Group[T]]:
    """Give each use whose folder is not certain to an action on a file of that name."""
    namings = {group: _naming(group) for group in groups}
    if not any(namings.values()):
        return groups
    actions = _Actions[T](offered=_file_names, wanted=_shortcut_names)
    for group in sorted(groups, key=namings.__getitem__):
        if namings[group] is not Naming.PATH:
            for use, action in actions.give_away(group):
                action.uses.append(use)
        actions.add(group)
    return [group for group in groups if group.uses]


def _parent_folder(use: Use[Any]) -> tuple[str, str]:
    folder = _folder(use)
    return folder, folder and f"*{_name(folder)}"


def _as_folder(use: Use[Any]) -> Iterable[str]:
    if use.naming is Naming.PATH:
        return (use.path,)
    return (f"*{name}" for name in _shortcut_names(use) if name)


def _depth(group: Group[Any]) -> int:
    return max(0 if use.naming is Naming.NAME else use.path.count("\\") + 1 for use in group.uses)


def join_folders(groups: list[Group[T]]) -> list[Group[T]]:
    """Give each use of a folder to an action on an item in it. `*name` is any folder so called."""
    actions = _Actions[T](offered=_parent_folder, wanted=_as_folder)
    for group in sorted(groups, key=_depth, reverse=True):
        for use, action in actions.give_away(group):
            action.of_folder.append(use)
        actions.add(group)
    return [group for group in groups if group.uses]
