"""Letting libyal open what it refuses: paths that are not UTF-8, `.img` on Windows."""

import atexit
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from typing import Any
from urllib.parse import quote

import pyewf
import pysmdev
import pysmraw
from dfvfs.lib import definitions, raw_helper
from dfvfs.path.factory import Factory
from dfvfs.resolver.resolver import Resolver


def _is_usable(path: str) -> bool:
    """The libraries encode a path as UTF-8, whatever the locale."""
    try:
        return path.encode() == os.fsencode(path)
    except UnicodeError:
        return sys.platform == "win32"


def _alias_name(name: str) -> str:
    """A usable name stays, since a disk's descriptor may name its extents."""
    return name if _is_usable(name) else quote(os.fsencode(name))[-255:]


@cache
def _alias_folder(folder: str) -> str:
    """Return a folder of links to all files of this one, so that segments find each other."""
    alias = tempfile.mkdtemp(prefix="linktrail-")
    atexit.register(shutil.rmtree, alias, ignore_errors=True)
    for alias_name, name in {_alias_name(each): each for each in os.listdir(folder)}.items():
        os.symlink(os.path.join(folder, name), os.path.join(alias, alias_name))
    return alias


def for_libraries(path: str) -> str:
    """Return a path that leads the libraries to this file."""
    if _is_usable(path):
        return path
    folder, name = os.path.split(os.path.abspath(path))
    return os.path.join(_alias_folder(folder), _alias_name(name))


def _raw_segments(path: str) -> list[str]:
    """On Windows, libsmraw does not know names that end in `.img`. dfvfs does."""
    file = Factory.NewPathSpec(definitions.TYPE_INDICATOR_OS, location=path)
    image = Factory.NewPathSpec(definitions.TYPE_INDICATOR_RAW, parent=file)
    segments = raw_helper.RawGlobPathSpec(Resolver.OpenFileSystem(file), image)
    return [each.location for each in segments]


def _taking_any_path(glob: Callable[[str], Any]) -> Callable[[str], Any]:
    return lambda path: glob(for_libraries(path))


@cache
def accept_any_path() -> None:
    """Change the three calls in which dfvfs passes a path. For other paths they stay the same."""
    is_device = pysmdev.check_device
    pysmdev.check_device = lambda path: _is_usable(path) and is_device(path)
    if sys.platform == "win32":
        pysmraw.glob = _raw_segments
    for library in (pyewf, pysmraw):
        library.glob = _taking_any_path(library.glob)
