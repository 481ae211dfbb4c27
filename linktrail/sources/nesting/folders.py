"""The entries of a folder on the examiner's machine."""

import os
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from linktrail.errors import cause
from linktrail.files.listener import Listener
from linktrail.files.selection import File, has_container_name, is_likely_folder, is_likely_name
from linktrail.files.trees.local import LocalTree, as_utf8, is_junction, local_times
from linktrail.printable import counted
from linktrail.sources.nesting.entry import Entry
from linktrail.sources.nesting.placeholders import is_placeholder
from linktrail.sources.nesting.recognition import may_be_container

NOT_REGULAR = "not read: it is a symbolic link or a special file"


def open_local(path: str) -> tuple[Any, int]:
    file = open(path, "rb")  # noqa: SIM115 (the reader closes it)
    return file, file.seek(0, os.SEEK_END)


def local_entry(tree: LocalTree, path: str) -> Entry:
    file = File(
        name=as_utf8(os.path.basename(path)),
        display_name=f"OS:{as_utf8(os.path.abspath(path))}",
        source="",
        times=local_times(path),
    )
    return Entry(tree.node(path), file, partial(open_local, path), local_path=path)


def note_placeholder(path: str, listener: Listener) -> None:
    listener.note(f"note: {path} is a cloud placeholder: its content is not on the disk")


def _sorted_listing(folder: str) -> list[os.DirEntry[str]]:
    with os.scandir(folder) as listing:
        return sorted(listing, key=lambda item: item.name)


def _is_readable(item: os.DirEntry[str], listener: Listener) -> bool:
    """Say why not only of a file whose name promises something."""
    is_promising = is_likely_name(item.name) or has_container_name(item.name)
    if is_placeholder(item.path):
        if is_promising:
            note_placeholder(item.path, listener)
        return False
    if is_promising and not item.is_file(follow_symlinks=False):
        listener.warn(item.path, NOT_REGULAR)
    return item.is_file(follow_symlinks=False)


def _leads_to_another_folder(item: os.DirEntry[str]) -> bool:
    """A mounted image's `Documents and Settings` leads to the examiner's own `C:\\Users`."""
    if item.is_symlink():
        return not is_likely_name(item.name) and os.path.isdir(item.path)
    return sys.platform == "win32" and is_junction(item.stat(follow_symlinks=False))


def _note_links(links: Sequence[str], listener: Listener) -> None:
    if links:
        others = f" and {counted(len(links) - 1, 'other link')}" if links[1:] else ""
        listener.note(
            f"note: not followed: {links[0]}{others}. A junction or link to a folder can lead "
            "out of the evidence; to read what it leads to, give it as a SOURCE"
        )


def entries(tree: LocalTree, root: str, all_files: bool, listener: Listener) -> Iterator[Entry]:
    """Yield the likely files and what may be a container, or with `all_files` every file."""
    pending = [(root, all_files or any(map(is_likely_folder, tree.node(root).path)))]
    links: list[str] = []
    while pending:
        folder, take_all = pending.pop()
        listener.tick()
        try:
            listing = _sorted_listing(folder)
        except OSError as error:
            if folder == root:
                raise
            listener.warn(folder, f"the folder cannot be read: {cause(error)}")
            continue
        below = []
        for item in listing:
            if _leads_to_another_folder(item):
                links.append(item.path)
                continue
            if item.is_dir(follow_symlinks=False):
                below.append((item.path, take_all or is_likely_folder(item.name)))
                continue
            is_wanted = take_all or is_likely_name(item.name) or may_be_container(item.name)
            if is_wanted and _is_readable(item, listener):
                yield local_entry(tree, item.path)
        pending += reversed(below)
    _note_links(links, listener)
