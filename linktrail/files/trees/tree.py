"""What a folder, an archive and a file system have in common."""

from collections.abc import Collection
from typing import IO, NamedTuple, Protocol

Path = tuple[str, ...]  # the names from the root down


class Tree(Protocol):
    """Folders and files below one root."""

    def __hash__(self) -> int: ...

    def names(self, folder: Path) -> Collection[str]:
        """Return the names in a folder, or none if it cannot be listed."""

    def open(self, path: Path) -> IO[bytes]: ...

    def place(self, path: Path) -> str:
        """Return how a message names a file."""


class Node(NamedTuple):
    """A file or folder in a tree."""

    tree: Tree
    path: Path

    @property
    def name(self) -> str:
        return self.path[-1] if self.path else ""

    @property
    def parent(self) -> "Node":
        return Node(self.tree, self.path[:-1])

    @property
    def place(self) -> str:
        return self.tree.place(self.path)

    def names(self) -> Collection[str]:
        return self.tree.names(self.path)

    def open(self) -> IO[bytes]:
        return self.tree.open(self.path)

    def child(self, name: str) -> "Node":
        return Node(self.tree, (*self.path, name))

    def children(self) -> list["Node"]:
        return [self.child(name) for name in sorted(self.names())]

    def find(self, *lower_case_names: str) -> "Node | None":
        """Return what lies at this path below the folder, in whatever case it is spelled."""
        node = self
        for wanted in lower_case_names:
            spellings = [name for name in node.names() if name.lower() == wanted]
            if not spellings:
                return None
            node = node.child(min(spellings))
        return node
