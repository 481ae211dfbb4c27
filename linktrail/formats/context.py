"""What all decoders share while they read one record: code page, problems and limits."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from linktrail.formats import limits
from linktrail.formats.code_pages import plain_utf8
from linktrail.formats.text import DEFAULT_CODE_PAGE
from linktrail.formats.times import LAST_FILETIME, FatTime, FileTime, fat_time

_ESCAPED_BYTES_PER_PART = 64  # escapes can make 8-bit text many times its stored size
_UNSET_FAT_TIMES = (0, 1)  # ordinary links hold both


class Problem(NamedTuple):
    """Something that could not be read, or that contradicts the rest.

    The offset counts from the start of the record that holds the problem.
    """

    offset: int
    cause: str


@dataclass(slots=True)
class Context:
    """The state of one decoding run."""

    code_page: str = DEFAULT_CODE_PAGE
    code_page_proven: bool = False
    problems: list[Problem] = field(default_factory=list)
    non_ascii: list[bytes] = field(default_factory=list)
    shared_items: dict[tuple[int, bytes], Any] | None = None  # kept by shell_items.id_list
    parts: int = 0
    depth: int = 0

    def problem(self, offset: int, cause: str) -> None:
        self.problems.append(Problem(offset, cause))

    def spend(self, parts: int = 1) -> None:
        """Count decoded parts; each costs memory, however few bytes it came from."""
        self.parts += parts
        if self.parts > limits.LINK_PARTS:
            raise limits.LimitExceeded(
                f"the limit of {limits.LINK_PARTS:,} items, blocks and properties in one record "
                "was reached; the rest of it was not read"
            )

    def ansi(self, raw: bytes) -> str:
        """Decode 8-bit text. A byte that the code page lacks becomes `\\xNN`."""
        if raw.isascii():
            return raw.decode("ascii")
        self.non_ascii.append(raw)
        self.parts += len(raw) // _ESCAPED_BYTES_PER_PART
        return self.reading(raw)

    def reading(self, raw: bytes) -> str:
        """Return how 8-bit text outside ASCII reads here."""
        text = None if self.code_page_proven else plain_utf8(raw, self.code_page)
        return text or raw.decode(self.code_page, "backslashreplace")

    def ansi_at(self, data: bytes, start: int, end: int) -> tuple[str, int]:
        """Return a terminated 8-bit string and the offset after it, which is past `end` if open."""
        stop = data.find(b"\0", start, end)
        if stop < 0:
            stop = end
        raw = data[start:stop]
        return raw.decode() if raw.isascii() else self.ansi(raw), stop + 1

    def filetime(self, value: int, offset: int, what: str) -> FileTime | None:
        """Return the time, or None if it is unset or no timeline can hold it."""
        if value > LAST_FILETIME:
            self.problem(offset, f"{what} is past the year 9999: FILETIME 0x{value:016x} ({value})")
            return None
        return FileTime(value) if value else None

    def fat_time(self, value: int, offset: int, what: str) -> FatTime | None:
        """Return the time, or None if it is unset or impossible."""
        if value in _UNSET_FAT_TIMES:
            return None
        try:
            return fat_time(value)
        except ValueError:
            self.problem(offset, f"{what} is an impossible FAT date: 0x{value:08x}")
            return None
