"""Shell items for shares, URIs, FTP and web folders."""

import struct

from linktrail.formats.context import Context
from linktrail.formats.shell_items.item import Kind, ShellItem
from linktrail.formats.text import utf16, utf16_at

_HAS_DESCRIPTION, _HAS_COMMENT, _HAS_UNICODE = 0x80, 0x40, 0x10
_WEB_FOLDER = b"\x00\x11\x42\x57"


def read_network_location(item: ShellItem, raw: bytes, context: Context) -> None:
    """A network, domain, server or share: 8-bit strings, then maybe the same in Unicode."""
    if raw[4:8] == _WEB_FOLDER:
        return _read_web_folder(item, raw)
    flags = raw[4]
    names = ["location"]
    names += ["description"] * bool(flags & _HAS_DESCRIPTION)
    names += ["comment"] * bool(flags & _HAS_COMMENT)
    strings, at = {}, 5
    for name in names:
        strings[name], at = context.ansi_at(raw, at, len(raw))
    if not strings["location"]:
        raise ValueError("no location")
    item.kind, item.name = Kind.NETWORK, strings.pop("location")
    if flags & _HAS_UNICODE:
        item.long_name = utf16_at(raw, at, len(raw))[0] or None
    item.note(**strings)
    return None


def _read_web_folder(item: ShellItem, raw: bytes) -> None:
    name, at = utf16_at(raw, 30, len(raw))
    address = utf16_at(raw, at + 2, len(raw))[0]
    item.kind, item.name, item.unicode_name = Kind.URI, address or name, True
    item.note(title=name)


def read_web_site(item: ShellItem, raw: bytes, context: Context) -> None:
    """A site that Internet Explorer pinned."""
    (size,) = struct.unpack_from("<I", raw, 20)
    address = utf16(raw[24 : 24 + size]).partition("\0")[0]
    if not address:
        raise ValueError("no address")
    item.kind, item.name, item.unicode_name = Kind.URI, address, True


def read_uri(item: ShellItem, raw: bytes, context: Context) -> None:
    """A URI. For FTP the server and account are fields of their own."""
    item.unicode_name = bool(raw[3] & 0x80)
    read = utf16_at if item.unicode_name else context.ansi_at
    (size,) = struct.unpack_from("<H", raw, 4)
    server = []
    if size >= 48:
        at = 42
        for _ in range(3):
            (length,) = struct.unpack_from("<I", raw, at)
            server.append(read(raw, at + 4, min(at + 4 + length, len(raw)))[0])
            at += 4 + length
        (visited,) = struct.unpack_from("<Q", raw, 14)
        item.access_time = context.filetime(visited, item.offset + 14, "a URI item's time")
    # Without server fields the string follows two bytes of padding.
    at = 8 if not size and raw[6:8] == b"\0\0" else 6 + size
    uri = read(raw, at, len(raw))[0]
    if server and server[0]:
        host, user, password = server
        item.note(host=host, user=user, password=password)
        if "://" not in uri:
            uri = f"ftp://{user}@{host}" if user else f"ftp://{host}"
    if not uri:
        raise ValueError("no URI")
    item.kind, item.name = Kind.URI, uri


def read_ftp_entry(item: ShellItem, raw: bytes, context: Context) -> None:
    """A file or folder on an FTP server, named as on the wire and then in Unicode."""
    size, modified = struct.unpack_from("<QQ", raw, 14)
    name, after = context.ansi_at(raw, 38, len(raw))
    if not name:
        raise ValueError("no name")
    item.kind, item.name, item.file_size = Kind.FTP, name, size
    aligned = after + (-(after - 38) & 3)
    wide, end = utf16_at(raw, aligned if not any(raw[after:aligned]) else after, len(raw))
    item.long_name = wide if wide and end <= len(raw) else None
    item.modification_time = context.filetime(modified, item.offset + 22, "an FTP item's time")
