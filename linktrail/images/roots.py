"""Opening the file system in a volume, through its backup copies if need be."""

from typing import Any, NamedTuple

from dfvfs.helpers.source_scanner import SourceScanner
from dfvfs.resolver.resolver import Resolver

from linktrail.images import backups
from linktrail.images.views import ViewPathSpec, view_of


class Root(NamedTuple):
    path_spec: Any
    volume: Any  # dfvfs keeps a volume open only while it is held, and may not open it again
    warnings: list[str]


def _root(volume: Any, used: list[backups.Backup]) -> Root | None:
    held = Resolver.OpenFileObject(volume)
    if backup := backups.of_file_system(view_of(volume)):
        volume, used = ViewPathSpec(volume, patches=backup.patches), [*used, backup]
        held = Resolver.OpenFileObject(volume)
    path_spec = SourceScanner().ScanForFileSystem(volume)
    warnings = [each.warning for each in used if each.warning]
    return Root(path_spec, held, warnings) if path_spec else None


def open_root(volume: Any) -> Root | None:
    """Return None if no file system opens in the volume with this path specification."""
    if root := _root(volume, used=[]):
        return root
    backup = backups.of_boot_sector(view_of(volume))
    return _root(ViewPathSpec(volume, patches=backup.patches), [backup]) if backup else None
