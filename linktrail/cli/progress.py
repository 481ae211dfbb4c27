"""What a run tells its user: warnings, progress, the closing count and the exit status."""

import getpass
import os
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, Protocol

from linktrail.cli import interrupts, streams
from linktrail.cli.hints import Hints
from linktrail.cli.statuses import CLEAN, WARNINGS
from linktrail.printable import counted, escape

# Names a file that is to hold the line of progress. The OpenRelik worker reads it there.
PROGRESS_FILE = "LINKTRAIL_PROGRESS_FILE"

_QUIET_SECONDS, _REFRESH_SECONDS = 1.0, 0.2
# Windows' classic console would print the escape sequence.
_ERASE_LINE = f"\r{'':78}\r" if sys.platform == "win32" else "\r\x1b[K"
_MOST_KEPT = 1000


def say(text: str) -> None:
    print(escape(text), file=sys.stderr)


class ImageWatcher(Protocol):
    """Wants to know which image the files of a run come from."""

    def entering_image(self, volumes: Sequence[Any]) -> None: ...

    def leaving_image(self) -> None: ...


class Tally:
    """Counts and warnings, as a worker process gathers them."""

    def __init__(self) -> None:
        self.files = self.events = self.recovered = 0
        self.hints = Hints()
        self.held_warnings: list[tuple[str, str]] = []

    def tick(self) -> None:
        """Called often while work goes on."""

    def warn(self, where: str, text: str) -> None:
        self.held_warnings.append((where, text))


class Progress(Tally):
    """The counts of a whole run. They are shown as they grow only on a terminal.

    The first warnings and notes are kept for a report. Leaving a `with` block cleans up.
    """

    def __init__(self) -> None:
        super().__init__()
        self.sources = self.warnings = self.archives_left = 0
        self.volumes_read: list[str] = []
        self.held_notes: list[str] = []
        self.activity = "reading"
        self.image_watcher: ImageWatcher | None = None
        self._clean_ups = ExitStack()
        self._file = os.environ.get(PROGRESS_FILE)
        is_watched = self._file or streams.is_terminal(sys.stderr)
        self._due = time.monotonic() + _QUIET_SECONDS if is_watched else None
        self._shown = False

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        self._clean_ups.close()

    def at_end(self, clean_up: Callable[[], object]) -> None:
        self._clean_ups.callback(clean_up)

    def entering_image(self, volumes: Sequence[Any]) -> None:
        if self.image_watcher:
            self.image_watcher.entering_image(volumes)

    def leaving_image(self) -> None:
        if self.image_watcher:
            self.image_watcher.leaving_image()

    def add(self, other: Tally) -> None:
        self.files += other.files
        self.events += other.events
        self.recovered += other.recovered
        self.hints.add(other.hints)
        for warning in other.held_warnings:
            self.warn(*warning)

    def tick(self) -> None:
        interrupts.raise_if_received()
        if self._due and (now := time.monotonic()) >= self._due:
            self._due = now + _REFRESH_SECONDS
            counts = f"{counted(self.files, 'file')}, {counted(self.events, 'event')}"
            self._show(f"{self.activity}: {counts}")

    def _show(self, line: str) -> None:
        if self._file:
            with suppress(OSError):
                Path(self._file).write_text(line, "utf-8")
        else:
            self._shown = True
            print(_ERASE_LINE + line, end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._shown:
            print(_ERASE_LINE, end="", file=sys.stderr, flush=True)
            self._shown = False

    def note(self, text: str) -> None:
        if len(self.held_notes) < _MOST_KEPT:
            self.held_notes.append(text)
        self.clear()
        say(text)

    def warn(self, where: str, text: str) -> None:
        interrupts.raise_if_received()
        self.warnings += 1
        if len(self.held_warnings) < _MOST_KEPT:
            super().warn(where, text)
        self.clear()
        say(f"warning: {where}: {text}")

    def ask_secret(self, prompt: str) -> str | None:
        if not (sys.stdin and sys.stdin.isatty() and streams.is_terminal(sys.stderr)):
            return None
        self.clear()
        return getpass.getpass(prompt)

    @property
    def status(self) -> int:
        return WARNINGS if self.warnings else CLEAN

    def finish(self) -> int:
        """Print the counts and return the exit status."""
        counts = [
            counted(self.files, "file"),
            counted(self.events, "event"),
            counted(self.recovered, "recovered item"),
            counted(self.warnings, "warning"),
        ]
        if self.archives_left:
            left = counted(self.archives_left, "archive")
            counts.append(f"{left} left unopened (--open-archives opens them)")
        self.note(", ".join(counts))
        return self.status
