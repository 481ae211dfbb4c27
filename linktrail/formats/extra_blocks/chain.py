"""Going from block to block, and finding the next one after damage."""

import re

from linktrail.formats import property_store
from linktrail.formats.context import Context
from linktrail.formats.extra_blocks.readers import HEAD, KINDS, PROPERTY_STORE, Head, read_block
from linktrail.formats.extra_blocks.records import Block

_SIGNATURE_AT = 4
_KNOWN_SIGNATURE = re.compile(rb"[\x01-\x0c]\x00\x00\xa0")
_END_OF_ANY_SIGNATURE = b"\0\0\xa0"
_TERMINAL_SIZE = 4  # the terminal block is a size field that holds less than this


def find_block(data: bytes, start: int) -> int | None:
    """Return the next offset at which a known block begins, judged by its size and signature."""
    for match in _KNOWN_SIGNATURE.finditer(data, start + _SIGNATURE_AT):
        at = match.start() - _SIGNATURE_AT
        size, signature = HEAD.unpack_from(data, at)
        if signature == PROPERTY_STORE and property_store.begins_at(data, at + HEAD.size):
            return at
        if signature in KINDS and size == KINDS[signature].fixed_size:
            return at
    return None


def is_foreign(data: bytes, at: int) -> bool:
    """Whether there is room for a block's head here, and it holds no block's signature."""
    head = data[at : at + HEAD.size]
    return len(head) == HEAD.size and not head.endswith(_END_OF_ANY_SIGNATURE)


def _has_lost_its_size(signature: int, data: bytes, body_at: int) -> bool:
    """Whether what reads as the terminal block is a known one, with others after it."""
    return signature in KINDS and bool(find_block(data, body_at))


def _why_not_a_block(head: Head, data: bytes) -> str:
    kind = KINDS.get(head.signature)
    has_right_size = kind and kind.fixed_size in (None, head.size)
    is_cut = head.body_offset > len(data) or has_right_size
    fault = "is cut short" if is_cut else "does not fit the link"
    return f"an extra data block of {head.size} bytes {fault}"


def read_blocks(data: bytes, at: int, context: Context, blocks: list[Block]) -> int | None:
    """Append blocks from `at` on. Return where the link ends, or None if that is lost."""
    while at + _TERMINAL_SIZE <= len(data):
        body_at = at + HEAD.size
        size, signature = HEAD.unpack(data[at:body_at].ljust(HEAD.size, b"\0"))
        if size < _TERMINAL_SIZE and not _has_lost_its_size(signature, data, body_at):
            return at + _TERMINAL_SIZE
        head = Head(at, size, signature)
        context.spend()
        if HEAD.size <= size <= len(data) - at:
            blocks.append(read_block(head, data[body_at : at + size], context))
            at += size
            continue
        context.problem(at, _why_not_a_block(head, data))
        following = find_block(data, body_at)
        if signature in KINDS:
            blocks.append(read_block(head, data[body_at:following], context))
        if following is None:
            return None
        at = following
    context.problem(min(at, len(data)), "the link is cut short before its terminal block")
    return None
