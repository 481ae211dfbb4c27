"""A file that a folder, an archive or a volume offers to the walk."""

from typing import NamedTuple

from linktrail.files.selection import File, Opener
from linktrail.files.trees.tree import Node

CHAIN_SEPARATOR = " > "


class Entry(NamedTuple):
    node: Node
    file: File
    opener: Opener
    local_path: str | None = None  # as the user would type it
    is_given: bool = False  # a SOURCE, or all that one holds: its name does not matter

    @property
    def chain(self) -> str:
        """Return how the file is named as a container."""
        return self.local_path or f"{self.file.source}{CHAIN_SEPARATOR}{'/'.join(self.node.path)}"
