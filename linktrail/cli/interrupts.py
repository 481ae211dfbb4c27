"""Ending a run on Ctrl-C or a request to end, so that it removes its temporary files.

The C libraries read an image through Python, and turn an interrupt that comes then into a read
error. So it is remembered, and raised again before it can pass for damage.
"""

import signal
import sys

from linktrail.processes import ENDING_SIGNALS

_received = False


def _interrupt(*_: object) -> None:
    global _received
    _received = True
    raise KeyboardInterrupt


def _unless_interrupt(unraisable: "sys.UnraisableHookArgs") -> None:
    """Python prints and forgets an interrupt that comes within a destructor."""
    if unraisable.exc_type is not KeyboardInterrupt:
        sys.__unraisablehook__(unraisable)


def take_signals() -> None:
    """Those that the caller has chosen to ignore, as `nohup` does, stay ignored."""
    sys.unraisablehook = _unless_interrupt
    for number in ENDING_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _interrupt)


def ignore_signals() -> None:
    """The run is over, and its status stands."""
    for number in ENDING_SIGNALS:
        signal.signal(number, signal.SIG_IGN)


def raise_if_received() -> None:
    if _received:
        raise KeyboardInterrupt
