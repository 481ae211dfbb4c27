"""What a run tells its user: warnings, progress, the closing count and the exit status."""

import sys
import time

from linktrail.timeline.values import escape

CLEAN, WARNINGS, FAILURE, INTERRUPTED = 0, 1, 2, 130

_QUIET_SECONDS, _REFRESH_SECONDS = 1.0, 0.2


class Failure(Exception):
    """The command cannot do what was asked. The message says why."""


def say(text: str) -> None:
    print(escape(text), file=sys.stderr)


def cause(error: BaseException) -> str:
    """Return an error's first sentence; libyal's errors go on with a whole call stack."""
    text = getattr(error, "strerror", None) or str(error).split(". ")[0]
    return text[:300] or type(error).__name__


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


class Progress:
    """The counts of one run. They are shown as they grow only on a terminal."""

    def __init__(self) -> None:
        self.sources = self.files = self.events = self.recovered = self.warnings = 0
        self._due = time.monotonic() + _QUIET_SECONDS if sys.stderr.isatty() else None
        self._shown = False

    def tick(self, activity: str = "reading") -> None:
        if self._due and (now := time.monotonic()) >= self._due:
            self._due, self._shown = now + _REFRESH_SECONDS, True
            counts = f"{_counted(self.files, 'file')}, {_counted(self.events, 'event')}"
            print(f"\r\x1b[K{activity}: {counts}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._shown:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
            self._shown = False

    def note(self, text: str) -> None:
        self.clear()
        say(text)

    def warn(self, where: str, text: str) -> None:
        self.warnings += 1
        self.note(f"warning: {where}: {text}")

    def finish(self) -> int:
        """Print the counts and return the exit status."""
        counts = (self.files, "file"), (self.events, "event"), (self.recovered, "recovered item")
        self.note(", ".join(_counted(*each) for each in (*counts, (self.warnings, "warning"))))
        return WARNINGS if self.warnings else CLEAN
