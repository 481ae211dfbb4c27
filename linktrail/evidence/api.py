"""The functions that `linktrail` itself offers to other programs."""

import io

from linktrail.evidence.reader import TolerantReader
from linktrail.evidence.reading import read_evidence
from linktrail.evidence.records import JumpList
from linktrail.formats import link_header, text
from linktrail.formats.context import Problem
from linktrail.formats.shell_link import Link, decode_link

__all__ = ["FormatError", "JumpList", "Link", "Problem", "read_jump_list", "read_link"]

_COMPOUND_FILE, _CUSTOM_LIST = b"\xd0\xcf\x11\xe0", b"\2\0\0\0"  # how each begins


class FormatError(ValueError):
    """The bytes are not of the format that was asked for."""


def read_link(data: bytes, code_page: str = text.DEFAULT_CODE_PAGE) -> Link:
    """Decode a shell link. Damage is listed in the record's `problems`.

    `code_page` is for 8-bit text that the link itself does not show to be in another one.
    Raises FormatError if the data lacks a link's signature.
    """
    data = bytes(data)
    if not data.startswith(link_header.CLASS_IDENTIFIER, 4):
        raise FormatError("not a shell link: the class identifier is missing at offset 4")
    return decode_link(data, text.codec_name(code_page))[0]


def _is_custom_list(data: bytes) -> bool:
    """Without either signature, the class identifier before a link shows a custom list."""
    if data.startswith(_COMPOUND_FILE):
        return False
    embedded_link = link_header.CLASS_IDENTIFIER + link_header.SIGNATURE
    return data.startswith(_CUSTOM_LIST) or embedded_link in data


def read_jump_list(data: bytes, code_page: str = text.DEFAULT_CODE_PAGE) -> JumpList:
    """Decode an automatic or custom jump list, with what can be recovered from its unused space.

    Damage is listed in the record's `problems`. Raises FormatError if the data is of neither
    kind and holds no entry or link.
    """
    data = bytes(data)
    signed = data.startswith((_COMPOUND_FILE, _CUSTOM_LIST))
    name = ".customDestinations-ms" if _is_custom_list(data) else ".automaticDestinations-ms"
    reader = TolerantReader(io.BytesIO(data), len(data))
    found = read_evidence(reader, name, text.codec_name(code_page))
    jump_list = found.jump_list if found else None
    if not jump_list or not (signed or jump_list.entries or jump_list.links):
        raise FormatError(
            "not a jump list: no custom list header, and no container with a DestList"
        )
    return jump_list
