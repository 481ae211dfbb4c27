"""Standard output and standard error, which may be closed, full, or in a local code page."""

import errno
import io
import os
import sys
from contextlib import suppress

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TextIO

_ERROR_NUMBERS_OF_BROKEN_PIPE = (
    (errno.EPIPE, errno.EINVAL) if sys.platform == "win32" else (errno.EPIPE,)
)


class _Messages(io.TextIOWrapper):
    """Standard error. A message that cannot be written must not cost the run its result."""

    def write(self, text: str) -> int:
        with suppress(OSError):
            super().write(text)
        return len(text)

    def flush(self) -> None:
        with suppress(OSError):
            super().flush()


def _point_at_null_device(descriptor: int, mode: int) -> None:
    opened = os.open(os.devnull, mode)
    if opened != descriptor:
        os.dup2(opened, descriptor)
        os.close(opened)


def _stand_in(descriptor: int, mode: int) -> io.TextIOWrapper:
    """Fill a closed stream's place, or the next file that is opened would take it."""
    _point_at_null_device(descriptor, mode)
    return open(descriptor, "w", closefd=False)


def is_terminal(stream: "TextIO") -> bool:
    """Whether somebody watches the stream. Windows calls its null device a terminal too."""
    if not stream.isatty():
        return False
    try:
        os.get_terminal_size(stream.fileno())
    except OSError:
        return False
    return True


def prepare() -> None:
    """Write UTF-8 to files and pipes, on every system and in every locale."""
    # Opened for reading, a closed standard output fails only the runs that write to it.
    sys.stdout = sys.stdout or _stand_in(1, os.O_RDONLY)
    if not sys.stderr:
        sys.stderr = _stand_in(2, os.O_WRONLY)
    elif isinstance(sys.stderr, io.TextIOWrapper):
        sys.stderr = _Messages(sys.stderr.buffer, sys.stderr.encoding, line_buffering=True)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            if not stream.isatty():
                stream.reconfigure(encoding="utf-8", newline="\n")
            stream.reconfigure(errors="backslashreplace")


def is_broken_pipe(error: OSError) -> bool:
    """Whether the reader of standard output, such as `head`, has seen enough."""
    return isinstance(error, BrokenPipeError) or error.errno in _ERROR_NUMBERS_OF_BROKEN_PIPE


def drop_what_cannot_be_written() -> None:
    """Python would try once more as it ends, and then give an exit status of its own."""
    for descriptor, stream in ((1, sys.stdout), (2, sys.__stderr__)):
        try:
            if stream:
                stream.flush()
        except OSError:
            _point_at_null_device(descriptor, os.O_WRONLY)
