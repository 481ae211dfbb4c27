"""Ending a run on Ctrl-C or a request to end, so that it removes its temporary files.

The C libraries read an image through Python, and turn an interrupt that comes then into a read
error. So it is remembered, and raised again before it can pass for damage.
"""

import signal
import threading

from linktrail.processes import ENDING_SIGNALS

_received = threading.Event()


def _interrupt(*_: object) -> None:
    _received.set()
    raise KeyboardInterrupt


def take_signals() -> None:
    """Those that the caller has chosen to ignore, as `nohup` does, stay ignored."""
    for number in ENDING_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _interrupt)


def raise_if_received() -> None:
    if _received.is_set():
        raise KeyboardInterrupt
