"""What every helper process of the command needs: a core to run on, and plain signals."""

import os
import signal
import sys

ENDING_SIGNALS = [
    getattr(signal, name)
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
    if hasattr(signal, name)
]


def cores_for_forking() -> int:
    """Only a forked process starts fast enough, and forking is safe only on Linux."""
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else 1


def reset_signals() -> None:
    """A forked process inherits handlers that would clean up what is its parent's."""
    for number in ENDING_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
