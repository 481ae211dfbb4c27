"""Bounds that keep a hostile file from exhausting time or memory. All are far above real use."""

LINK_BYTES = 16 << 20  # the structures of one link; data appended to it is streamed
LIST_BYTES = 128 << 20
LIST_RECORDS = 100_000  # entries, links or streams of one list, each counted apart
ENTRY_PROPERTIES = 350_000
CHECKSUM_TRIES = 1_000_000
ID_LIST_ITEMS = 512
NESTING = 8
FILE_PARTS = 1_400_000  # shell items, blocks, properties and vector elements in one file
LINK_PARTS = 20_000  # the same in one link


class LimitExceeded(Exception):
    """Decoding stopped at one of the limits above; the message names it."""
