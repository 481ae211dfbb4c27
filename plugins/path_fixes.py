"""Changes to how plaso treats the paths of the examiner's machine. plaso_fixes.py lists them."""

import os
import sys
from dataclasses import dataclass
from typing import Any

from dfvfs.lib import definitions
from dfvfs.path.os_path_spec import OSPathSpec

from linktrail.files.trees.local import as_utf8, is_junction
from linktrail.images import library_paths
from linktrail.plugins.patching import Change, Method, Wraps
from linktrail.printable import escape

_MEDIATOR = "parsers.mediator.ParserMediator"
_STORE = "storage.sqlite.sqlite_file.SQLiteStorageFile"


@dataclass(frozen=True)
class _OpensAnyPath(Change):
    """Made only while plaso still has the method that opens a source."""

    def check(self) -> None:
        self._original()

    def apply(self) -> None:
        library_paths.accept_any_path()
        # plaso hashes this text as UTF-8, for every event.
        comparable = OSPathSpec.comparable.fget
        OSPathSpec.comparable = property(
            lambda path_spec: comparable(path_spec).encode(errors="backslashreplace").decode()
        )


def _local_path(path_spec: Any) -> str:
    is_local = getattr(path_spec, "type_indicator", None) == definitions.TYPE_INDICATOR_OS
    return str(path_spec.location) if is_local else ""


def _storable(value: object) -> object:
    try:
        return value.encode().decode() if isinstance(value, str) else value
    except UnicodeError:
        return escape(as_utf8(str(value)))


def _store_any_text(original: Method, self: Any, container_type: str, rows: list[Any]) -> None:
    """SQLite refuses the surrogates that stand for bytes which are not UTF-8."""
    try:
        original(self, container_type, [*rows])
    except UnicodeEncodeError:
        original(self, container_type, [[*map(_storable, row)] for row in rows])


def _storable_arguments(original: Method, self: Any) -> object:
    return _storable(original(self))


def _name_as_utf8(original: Method, self: Any, file_entry: Any = None) -> Any:
    """The display name gives the user's name."""
    path = _local_path(getattr(file_entry or self.GetFileEntry(), "path_spec", None))
    return original(self, file_entry) if as_utf8(path) == path else escape(f"OS:{as_utf8(path)}")


def _skip_junction(original: Method, self: Any, source: Any) -> None:
    """plaso follows no symbolic link, but takes a junction for a folder."""
    path = _local_path(source.path_spec) if sys.platform == "win32" else ""
    if os.path.isdir(path) and is_junction(os.lstat(path)):
        why = "not followed: a junction can lead out of the evidence"
        self.ProduceWarning(why, path_spec=source.path_spec)
    else:
        original(self, source)


ANY_PATH = (
    _OpensAnyPath("cli.storage_media_tool.StorageMediaTool", "ScanSource"),
    Wraps(_STORE, "_FlushWriteCache", _store_any_text, ("container_type", "write_cache")),
    Wraps("cli.tools.CLITool", "GetCommandLineArguments", _storable_arguments),
    Wraps(_MEDIATOR, "GetDisplayName", _name_as_utf8, ("file_entry",)),
)
JUNCTIONS = (Wraps(_MEDIATOR, "ProduceEventSource", _skip_junction, ("event_source",)),)
