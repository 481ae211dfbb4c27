"""An entry's checksum, and finding entries by it.

It is the CRC-64 of the entry's first 112 bytes, with its own 8 zeroed.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from linktrail.formats import limits
from linktrail.formats.crc64 import crc64, crc64_from_zero, shares
from linktrail.formats.dest_list.layout import CHECKED_SIZE, CHECKSUM_SIZE, NUMBER_AT, PIN_PATTERN

CHECKSUM_OF_ZEROS = crc64(bytes(CHECKED_SIZE))
_BITS_CHECKED_FIRST = 6
FIRST_BITS = (1 << _BITS_CHECKED_FIRST) - 1
_MOST_ZERO_BYTES = 5  # in a checksum; with more it is padding, and not worth computing

# What narrows the search before a checksum is computed: an entry number that is not zero and
# fits 32 bits, and 16 bytes later a pin position.
_NUMBER_AND_PIN = re.compile(
    rb"[^\0](?=...\0{4}.{12}%b)|\0(?=[^\0].\0{5}.{12}%b)" % (PIN_PATTERN, PIN_PATTERN), re.DOTALL
)


def checksum_share(tail: bytes) -> int:
    """Return what the last bytes of an entry's checksummed part add to its checksum, by XOR."""
    return crc64_from_zero(tail, CHECKED_SIZE)


def checksum_lack(head: bytes) -> int:
    """Return the share that the bytes after this start of an entry must have for it to be valid."""
    stored = int.from_bytes(head[:CHECKSUM_SIZE], "little")
    fields = head[CHECKSUM_SIZE:].ljust(CHECKED_SIZE - CHECKSUM_SIZE, b"\0")
    return checksum_share(fields) ^ CHECKSUM_OF_ZEROS ^ stored


@cache
def _parity_checks() -> list[tuple[int, int]]:
    """Return masks over an entry's bits, each with the parity that a valid entry has under it.

    Each bit of a CRC is the parity of some bits of the message.
    """
    rows = shares(CHECKED_SIZE)
    share_of_bit = {
        8 * position + bit: rows[position][1 << bit]
        for position in range(CHECKSUM_SIZE, CHECKED_SIZE)
        for bit in range(8)
    }
    checks = []
    for checked in range(_BITS_CHECKED_FIRST):
        covered = sum(1 << place for place, share in share_of_bit.items() if share >> checked & 1)
        checks.append((covered | 1 << checked, CHECKSUM_OF_ZEROS >> checked & 1))
    return checks


def first_bits_lacking(head: bytes) -> int:
    """Return `checksum_lack(head) & FIRST_BITS`, several times faster."""
    bits, lacking = int.from_bytes(head, "little"), 0
    for place, (mask, parity) in enumerate(_parity_checks()):
        lacking |= ((bits & mask).bit_count() & 1 ^ parity) << place
    return lacking


def _may_hold(head: bytes) -> bool:
    """Most places that are tried are no entry, and fail at the first or second bit."""
    bits = int.from_bytes(head, "little")
    for mask, parity in _parity_checks():  # noqa: SIM110 (`all` takes twice as long)
        if (bits & mask).bit_count() & 1 != parity:
            return False
    return True


def checksum_holds(data: bytes, at: int) -> bool:
    return _holds(data[at : at + CHECKED_SIZE])


@lru_cache(maxsize=4)  # an entry is checked when it is found, and again when it is read
def _holds(head: bytes) -> bool:
    if len(head) < CHECKED_SIZE or head.count(0, 0, CHECKSUM_SIZE) > _MOST_ZERO_BYTES:
        return False
    return _may_hold(head) and not checksum_lack(head)


def has_number_and_pin(data: bytes, at: int) -> bool:
    """Whether the two fields that are most easily told have the shape of an entry's."""
    return bool(_NUMBER_AND_PIN.match(data, at + NUMBER_AT))


class EntrySearch:
    """Finds entries by their checksums, within the limit of tries for one file."""

    def __init__(self) -> None:
        self._tries = 0

    def spend(self) -> None:
        self._tries += 1
        if self._tries > limits.CHECKSUM_TRIES:
            raise limits.LimitExceeded(
                f"the limit of {limits.CHECKSUM_TRIES:,} checksums tried in a search for entries "
                "was reached; the rest was not searched"
            )

    def find(self, data: bytes, start: int = 0) -> Iterator[int]:
        """Yield every offset from `start` on at which an entry's checksum holds."""
        for match in _NUMBER_AND_PIN.finditer(data, start + NUMBER_AT):
            self.spend()
            at = match.start() - NUMBER_AT
            if checksum_holds(data, at):
                yield at
