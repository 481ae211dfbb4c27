"""Which files plaso's own listing reaches. It ends a folder at the first entry that fails."""

from contextlib import suppress
from functools import lru_cache
from typing import Any

from dfvfs.resolver.context import Context
from dfvfs.resolver.resolver import Resolver

_CACHED_FOLDERS = 64


class Listing:
    def __init__(self, root: Any) -> None:
        self._root = root
        self._entries = lru_cache(_CACHED_FOLDERS)(self._list)

    def _list(self, folder: tuple[str, ...]) -> dict[str, Any]:
        entries = {}
        with suppress(Exception):  # each dfvfs back end raises its own kinds
            if folder:
                parent = self._entries(folder[:-1])[folder[-1]]
            else:
                parent = Resolver.OpenFileEntry(self._root, Context())
            for entry in parent.sub_file_entries:
                entries[entry.name] = entry
        return entries

    def reaches(self, path: str) -> bool:
        _, *folder, name = path.split(self._root.location)
        return name in self._entries(tuple(folder))
