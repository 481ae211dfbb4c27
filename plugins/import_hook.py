"""Activating linktrail when plaso is imported, since plaso has no entry points for plugins.

linktrail_startup's finder sends imports of plaso and of this package here. Activation
waits until the outermost of them is over, so that it never meets a module that is half loaded.
"""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType

from linktrail.switches import is_switched_on

_TRIGGERS = ("plaso.parsers", "plaso.engine.timeliner", "plaso.output.mediator", "plaso.analysis")
_REPORTED = "LINKTRAIL_REPORTED"

_depth = 0
_tried = False
inactive_because: str | None = (
    "linktrail.pth did not run in this Python (editable installs lack it)"
)
skipped_fixes: list[str] = []


def find_spec(name: str, path: Sequence[str] | None) -> ModuleSpec | None:
    """Find a module as Python would, and arrange to learn when it has been loaded."""
    spec = None if _tried else PathFinder.find_spec(name, path)
    if not spec or not spec.loader:
        return None
    load = spec.loader.exec_module

    def exec_module(module: ModuleType) -> None:
        global _depth
        _depth += 1
        try:
            load(module)
        finally:
            _depth -= 1
        if not _depth and any(trigger in sys.modules for trigger in _TRIGGERS):
            _activate(name, module)

    spec.loader.exec_module = exec_module  # type: ignore[method-assign]
    return spec


def _activate(name: str, module: ModuleType) -> None:
    global _tried, inactive_because
    if _tried:
        return
    _tried = True
    if is_switched_on("LINKTRAIL_DISABLE"):
        inactive_because = "LINKTRAIL_DISABLE is set"
        return
    # Python binds a module to its package only after this returns.
    package, _, child = name.rpartition(".")
    setattr(sys.modules[package], child, module)
    try:
        from linktrail.plugins import activation

        skipped_fixes.extend(activation.activate())
        inactive_because = None
    except Exception as error:  # whatever has changed in plaso, it must go on working
        inactive_because = f"{type(error).__name__}: {error}"
        _say_once(f"linktrail is not active, stock plaso is used: {inactive_because}")
        return
    from linktrail.names.applications import user_file_problems

    _say_once(*(f"linktrail: {problem}" for problem in user_file_problems()))


def _say_once(*lines: str) -> None:
    """Print for a whole run: worker processes inherit the variable and stay quiet."""
    if lines and not os.environ.get(_REPORTED):
        os.environ[_REPORTED] = "1"
        with suppress(OSError):  # a full standard error must not stop plaso
            print(*lines, sep="\n", file=sys.stderr)
