"""A member's content, which comes in order and may be read in any."""

import io
import tempfile
from collections.abc import Callable, Iterator
from typing import IO, NamedTuple, cast

from linktrail.archives.budgets import Budget
from linktrail.archives.members import BadChecksum, read_chunks
from linktrail.errors import cause
from linktrail.files.trees.streams import ContentFile
from linktrail.formats.stream import Extent

_IN_MEMORY = 16 << 20
LOOK_BACK = 1 << 16  # how far a reader may step back at no cost


class Spool:
    """Bytes in memory or, when they are many, in a temporary file that has no name."""

    def __init__(self) -> None:
        self.size = 0
        self._file = cast(IO[bytes], tempfile.SpooledTemporaryFile(_IN_MEMORY))  # noqa: SIM115

    def __del__(self) -> None:
        self._file.close()

    def append(self, data: bytes) -> None:
        self._file.seek(self.size)
        try:
            self._file.write(data)
        except OSError as error:
            raise no_room(error) from None
        self.size += len(data)

    def read_at(self, offset: int, size: int) -> bytes:
        self._file.seek(offset)
        return self._file.read(size)

    def chunks(self, offset: int, size: int) -> Iterator[bytes]:
        yield from read_chunks(self._file, offset, size)


def no_room(error: OSError) -> OSError:
    folder = tempfile.gettempdir()
    return OSError(f"it cannot be unpacked in {folder} ({cause(error)}): set TMPDIR elsewhere")


class Unpacked:
    """Keeps what has been unpacked so far. What cannot be is missing, for the cause in `fault`."""

    def __init__(self, chunks: Iterator[bytes], size: int | None) -> None:
        self.fault: Exception | None = None
        self.is_drained = False
        self._stated_size = size
        self._chunks = chunks
        self._spool = Spool()

    @property
    def size(self) -> int:
        if self._stated_size is not None:
            return self._stated_size
        while self._unpack_more():
            pass
        is_cut = self.fault is not None and not isinstance(self.fault, BadChecksum)
        return self._spool.size + is_cut  # so that a reader meets the fault

    def _next_chunk(self) -> bytes | None:
        try:
            return None if self.fault else next(self._chunks, None)
        except Exception as error:  # each decompressor raises its own kinds
            self.fault = error.with_traceback(None)
            return None

    def _unpack_more(self) -> bool:
        if (chunk := self._next_chunk()) is None:
            return False
        try:
            self._spool.append(chunk)
        except OSError as error:
            self.fault = error.with_traceback(None)
        return True

    def available(self, offset: int, size: int) -> bytes:
        """Return as much as there is. Reading the last byte brings the checksum to light."""
        while self._spool.size <= offset + size and self._unpack_more():
            pass
        return self._spool.read_at(offset, max(min(size, self._spool.size - offset), 0))

    def read_at(self, offset: int, size: int) -> bytes:
        data = self.available(offset, size)
        if not data and size and self.fault and offset < self.size:
            raise OSError(cause(self.fault))
        return data

    def drain(self) -> Iterator[bytes]:
        """Yield all the content and keep no more of it. This is the last use of the object."""
        self.is_drained = True
        yield from self._spool.chunks(0, self._spool.size)
        while (chunk := self._next_chunk()) is not None:
            yield chunk

    def readable_part(self) -> Spool:
        """Unpack all that can be, and return it."""
        while self._unpack_more():
            pass
        return self._spool


class MemberFile(ContentFile):
    def __init__(self, content: Unpacked) -> None:
        super().__init__(content)
        self.content = content

    def doubts(self, offset: int, size: int) -> list[tuple[Extent, str]]:
        """A checksum does not say which bytes are wrong."""
        fault = self.content.fault
        return (
            [(Extent(0, self.content.size), str(fault))] if isinstance(fault, BadChecksum) else []
        )


class Break(NamedTuple):
    offset: int
    cause: str


class Rewinding:
    """A stream of no known end that is read in order, and begun again to go back."""

    size = 1 << 62

    def __init__(self, begin: Callable[[], Iterator[bytes]], budget: Budget) -> None:
        self._begin = begin
        self._budget = budget
        self._chunks: Iterator[bytes] = iter(())
        self._start = self.size  # of the bytes at hand
        self._at_hand = b""
        self.fault: Break | None = None

    def read_at(self, offset: int, size: int) -> bytes:
        """Return fewer bytes at the end, or before a fault, which the next read then raises."""
        data = io.BytesIO()
        while data.tell() < size and self._reach(offset + data.tell()):
            at = offset + data.tell() - self._start
            data.write(self._at_hand[at : at + size - data.tell()])
        if size and not data.tell() and self.fault and offset >= self.fault.offset:
            raise OSError(self.fault.cause)
        return data.getvalue()

    def _reach(self, offset: int) -> bool:
        if self.fault and offset >= self.fault.offset:
            return False
        if offset < self._start:
            self._chunks, self._start, self._at_hand = self._begin(), 0, b""
        self._budget.check(offset - self._start - len(self._at_hand))
        while offset >= (end := self._start + len(self._at_hand)):
            try:
                chunk = next(self._chunks)
            except StopIteration:
                return False
            except Exception as error:  # each decompressor raises its own kinds
                self.fault = Break(offset=end, cause=cause(error))
                return False
            kept = self._at_hand[-LOOK_BACK:]
            self._start, self._at_hand = end - len(kept), kept + chunk
            self._budget.spend(len(chunk))
        return True
