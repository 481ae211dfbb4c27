"""Makers of network cards, from the IEEE registry that netaddr ships."""

import re
from functools import cache

_MAC_ADDRESS = re.compile(r"[0-9a-fA-F]{2}(?::[0-9a-fA-F]{2}){5}")
_MULTICAST_OR_LOCAL = 0x030000


def mac_vendor(mac_address: str) -> str | None:
    """Return who registered the prefix of `aa:bb:cc:dd:ee:ff`.

    None when the address is unregistered, multicast or locally administered, or netaddr is absent.
    """
    if not _MAC_ADDRESS.fullmatch(mac_address):
        return None
    prefix = int(mac_address[:8].replace(":", ""), 16)
    # A UUID made without a network card can have a zero node, which is not Xerox's 00:00:00.
    if prefix == 0 or prefix & _MULTICAST_OR_LOCAL:
        return None
    return _registrant(prefix)


@cache
def _registrant(prefix: int) -> str | None:
    try:
        import netaddr  # type: ignore[import-untyped, unused-ignore]
    except ImportError:
        return None
    try:
        return str(netaddr.OUI(prefix).registration().org)
    # netaddr raises IndexError for a registration that has no name.
    except (netaddr.NotRegisteredError, IndexError):
        return None
