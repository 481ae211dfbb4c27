"""The entries of an archive and of a volume."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from dfvfs.resolver.resolver import Resolver

from linktrail import file_systems
from linktrail.archives.archive import Archive
from linktrail.collectors import kape
from linktrail.files.listener import Listener
from linktrail.files.options import Options
from linktrail.files.selection import File, is_likely_name
from linktrail.files.trees.streams import size_of
from linktrail.files.trees.tree import Node
from linktrail.files.trees.virtual import VirtualTree
from linktrail.images.volumes import Volume
from linktrail.sources.nesting.entry import Entry
from linktrail.sources.nesting.folders import NOT_REGULAR

_BEFORE_LOCATION = re.compile(r"^[^\\/]*")


def _open_member(node: Node) -> tuple[Any, int]:
    file = node.open()
    return file, size_of(file)


def of_archive(archive: Archive, chain: str, listener: Listener) -> Iterator[Entry]:
    for member in archive.members():
        listener.tick()
        node = Node(archive, member.path)
        if member.is_link:
            if is_likely_name(node.name):
                listener.warn(node.place, NOT_REGULAR)
            continue
        file = File(
            name=node.name,
            display_name=archive.display_name(member),
            source=chain,
            times=member.times,
        )
        yield Entry(node, file, partial(_open_member, node), is_given=member.is_alone)


def _tree(volume: Volume) -> VirtualTree:
    root = volume.path_spec
    label = f"{volume.source}: {root.type_indicator}:"
    return VirtualTree(partial(Resolver.OpenFileSystem, root), root, label)


class Disk:
    """The volumes of one image."""

    def __init__(self, volumes: Sequence[Volume]) -> None:
        self._volumes = volumes
        self._trees = {volume.source: _tree(volume) for volume in volumes}

    def original_volumes(self) -> list[Volume]:
        """Return all but those in which KAPE has packed a collection."""
        return [each for each in self._volumes if not kape.logs(Node(self._trees[each.source], ()))]

    def entries(self, options: Options, listener: Listener) -> Iterator[Entry]:
        for file, opener in file_systems.image_files(self._volumes, options, listener):
            location = _BEFORE_LOCATION.sub("", file.display_name)
            yield Entry(self._trees[file.source].node(location), file, opener)
