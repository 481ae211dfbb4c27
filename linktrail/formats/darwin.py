"""Windows Installer ("Darwin") descriptors, which advertised shortcuts hold in place of a path."""

import re
import struct
from typing import NamedTuple

from linktrail.formats.text import guid

_DIGITS = "".join(c for c in map(chr, range(0x21, 0x7F)) if c not in '"#/:;<>\\|')
_PACKED = f"[{re.escape(_DIGITS)}]{{20}}"
_DESCRIPTOR = re.compile(f"({_PACKED})([^<>]*)(?:>({_PACKED})|<|$)")


class Installer(NamedTuple):
    """The product, feature and component that Windows Installer is asked to start."""

    product: str
    feature: str | None
    component: str | None


def _unpack(packed: str) -> str:
    numbers = (
        sum(_DIGITS.index(digit) * 85**place for place, digit in enumerate(packed[at : at + 5]))
        for at in range(0, 20, 5)
    )
    return guid(struct.pack("<4I", *numbers))


def read_descriptor(text: str) -> Installer | None:
    """Return the decoded descriptor, or None if the text is not one."""
    match = _DESCRIPTOR.match(text)
    if not match:
        return None
    product, feature, component = match.groups()
    try:
        return Installer(_unpack(product), feature or None, component and _unpack(component))
    except struct.error:  # five digits can exceed 32 bits
        return None
