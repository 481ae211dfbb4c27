"""How the command's process starts and ends.

Ctrl-C gives a traceback until `run` has begun, so this module imports next to nothing before.
"""

import gc
import os
import sys
from collections.abc import Sequence

from linktrail.cli import interrupts, streams
from linktrail.cli.statuses import FAILURE, INTERRUPTED


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    from linktrail.cli import commands

    return commands.execute(argv)


def _leave_ascii_locale() -> None:
    """Start again in Python's UTF-8 mode, without which no other file name could be spelled."""
    if sys.getfilesystemencoding() == "ascii" and "utf8" not in sys._xoptions:
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])


def _status_of_main() -> int:
    try:
        return main()
    except Exception:  # Python's own status for this is 1, which here means "done"
        interrupts.raise_if_received()  # a library that is being loaded makes it an ImportError
        sys.excepthook(*sys.exc_info())
        return FAILURE


def run() -> None:
    """The console script."""
    try:
        interrupts.take_signals()
        _leave_ascii_locale()
        streams.prepare()
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start idle threads
        gc.set_threshold(100_000)  # records hold no cycles, and a large list has millions of them
        status = _status_of_main()
        interrupts.ignore_signals()
    except KeyboardInterrupt:
        interrupts.ignore_signals()
        print("linktrail: interrupted; nothing was saved", file=sys.stderr)
        status = INTERRUPTED
    streams.drop_what_cannot_be_written()
    gc.freeze()  # Python would search all objects for garbage before it ends
    sys.exit(status)
