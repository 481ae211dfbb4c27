"""Shell items, in the layouts that libfwsi's format notes describe."""

from tests.builder.basics import fat_time, filetime, guid, padded, u16, u32, u64, wide

MY_COMPUTER = "20d04fe0-3aea-1069-a2d8-08002b30309d"
NETWORK = "208d2c60-3aea-1069-a2d7-08002b30309d"
INTERNET = "871c5380-42a0-1069-a2ea-08002b30309d"
USERS_FILES = "59031a47-3f72-44a7-89c5-5595fe6b30ee"
LIBRARIES = "031e4825-7b94-4dc3-b131-e946b44c8dd5"
CONTROL_PANEL = "26ee0668-a00a-44d7-9371-beb064c98683"
APPLICATIONS = "4234d49b-0245-4df3-b780-3893943456e1"
NETWORK_CONNECTIONS = "7007acc7-3202-11d1-aad2-00805fc1270e"
WEB_SITES = "b28aa736-876b-46da-b3a8-84c5e30ba492"
GAMES = "ed228fdf-9ea8-4870-83b1-96b02cfe0d52"
DOCUMENTS = "fdd39ad0-238f-46af-adb4-6c85480369c7"

_DELEGATE = "5e591a74-df96-48d3-8d67-1733bcee28ba"
_PORTABLE_DEVICES = "35786d3c-b075-49b9-88dd-029876e11c01"
_DEVICE_OBJECT = "ef6b490d-5cd8-437a-affc-da8b60ee4a3c"
_NO_DEVICE_VALUES = u32(13) + guid("0c15d503-d017-47ce-9016-7b3f978721cc") + u32(0) + u16(0)

When = str | int


def item(body: bytes, *extensions: tuple[int, int, bytes]) -> bytes:
    """Add the size, and extension blocks given as (signature, version, body)."""
    first = 2 + len(body)
    for signature, version, data in extensions:
        body += u16(10 + len(data), version) + u32(signature) + data + u16(first)
    return u16(2 + len(body)) + body


def id_list(items: list[bytes]) -> bytes:
    return b"".join(items) + u16(0)


def root(identifier: str, *extensions: tuple[int, int, bytes]) -> bytes:
    return item(b"\x1f\x50" + guid(identifier), *extensions)


def volume(name: str) -> bytes:
    return item(b"\x2f" + name.encode().ljust(22, b"\0"))


def shell_folder(identifier: str, *extensions: tuple[int, int, bytes]) -> bytes:
    return item(b"\x2e\x80" + guid(identifier), *extensions)


def folder_times(created: When, modified: When, accessed: When) -> tuple[int, int, bytes]:
    return 0xBEEF0026, 1, u32(0x11) + u64(*map(filetime, (created, modified, accessed)))


def handler(program: str) -> tuple[int, int, bytes]:
    return 0xBEEF001B, 0, u16(2) + wide(program)


def _long_name(
    name: str, version: int, created: When, accessed: When, reference: int, size: int
) -> tuple[int, int, bytes]:
    body = fat_time(created) + fat_time(accessed) + u16({3: 20, 7: 38, 8: 42, 9: 46}[version])
    if version >= 7:
        body += u16(0) + u64(reference) + u32(size >> 32, 0)
    return 0xBEEF0004, version, body + u16(0) + bytes(4 * max(0, version - 7)) + wide(name)


def file_entry(
    name: str,
    *extensions: tuple[int, int, bytes],
    folder: bool = False,
    size: int = 0,
    modified: When = 0,
    created: When = 0,
    accessed: When = 0,
    reference: tuple[int, int] = (0, 0),
    version: int = 9,
    code_page: str = "cp1252",
    short_name: str | None = None,
    delegate: bool = False,
) -> bytes:
    """Version 0 is the form before Windows XP. The code page `utf-16` makes a Unicode item."""
    unicode = code_page == "utf-16"

    def text(value: str) -> bytes:
        return wide(value) if unicode else value.encode(code_page, "replace") + b"\0"

    body = bytes([0x30 | (1 if folder else 2) | 4 * unicode, 0]) + u32(size) + fat_time(modified)
    body += u16(0x10 if folder else 0x20)
    if not version:
        return item(body + text(name) + text(short_name or ""))
    body = padded(body + text(short_name or name), 2)
    if delegate:
        body = _delegate(
            b"\x74", b"CFSF" + item(body) + u16(0), "dffacdc5-679f-4156-8947-c5c76bc0b67f"
        )
    number = reference[0] | reference[1] << 48
    return item(body, _long_name(name, version, created, accessed, number, size), *extensions)


def _delegate(class_type: bytes, data: bytes, folder: str) -> bytes:
    return class_type + b"\0" + u16(len(data)) + data + guid(_DELEGATE) + guid(folder)


def network(location: str, class_type: int = 0xC3) -> bytes:
    return item(bytes([class_type, 1, 0x81]) + f"{location}\0Microsoft Network\0".encode() + u16(2))


def uri(address: str) -> bytes:
    return item(b"\x61\x80" + u16(0, 0) + wide(address) + u16(0))


def ftp_server(host: str, user: str, visited: When) -> bytes:
    texts = [padded(text.encode() + b"\0", 4) for text in (host, user, "")]
    data = u32(0, 0) + u64(filetime(visited)) + u32(-1) + bytes(12) + u32(21)
    data += b"".join(u32(len(text)) + text for text in texts)
    return item(b"\x61\x03" + u16(len(data)) + data + b"ftp\0")


def ftp_entry(name: str, size: int, modified: When) -> bytes:
    head = b"\x76\0" + u16(0) + u32(9, 0x80) + u64(size, filetime(modified)) + u32(0, 1)
    return item(head + padded(name.encode("ascii", "replace") + b"\0", 4) + wide(name))


def category(number: int) -> bytes:
    return item(b"\x01\0" + u32(0x39DE2184, number))


def control_panel_item(identifier: str) -> bytes:
    return item(b"\x71\x80" + bytes(10) + guid(identifier))


def applet(module: str, name: str) -> bytes:
    offsets = u16(len(module) + 1, len(module) + len(name) + 2)
    return item(
        u16(0) + u32(0xFFFFFF38, 0, 0x6A00, 0) + offsets + wide(module) + wide(name) + wide("")
    )


def game(identifier: str) -> bytes:
    return item(u16(0) + b"GFSI" + guid(identifier) + bytes(8))


def _view(signature: int, identifier: bytes, store: bytes) -> bytes:
    return u32(signature) + u16(len(store), len(identifier)) + identifier + store


def _sized(data: bytes) -> bytes:
    return item(u16(0, len(data)) + data + u16(0))


def known_folder(identifier: str) -> bytes:
    return _sized(_view(0x23FEBBEE, guid(identifier), b""))


def property_view(store: bytes) -> bytes:
    return _sized(_view(0x10141981, bytes(32), store))


def installed_program(store: bytes) -> bytes:
    return _sized(_view(0x49505241, bytes(64), store))


def search_folder(store: bytes) -> bytes:
    data = _view(0x23A3DFD5, bytes(4), store) + u16(0)
    return item(_delegate(b"\x1f", data, "04731b67-d933-450a-90e6-4acd2e9408fe"))


def application(store: bytes) -> bytes:
    return _sized(b"APPS" + u16(len(store), 8) + u32(3, 1) + store)


def user_documents(user: str) -> bytes:
    return item(_delegate(b"\x2e", u32(2) + wide(user) + bytes(8), USERS_FILES))


def _counts(*texts: str) -> bytes:
    return u32(*(len(wide(text)) // 2 for text in texts))


def device(name: str, path: str) -> bytes:
    data = (
        u32(0x08312006, 3, 0, 2, 0x74, 1) + _counts(name, path) + u16(0) + wide(name) + wide(path)
    )
    return item(_delegate(b"\x2e", data + _NO_DEVICE_VALUES, _PORTABLE_DEVICES))


def device_storage(name: str) -> bytes:
    texts = name, "SID-{10001,,1024}", "Generic hierarchical"
    data = u32(0x10312005, 3) + bytes(24) + _counts(*texts) + u32(0) + b"".join(map(wide, texts))
    return _sized(data + _NO_DEVICE_VALUES)


def _device_values(values: dict[int, bytes]) -> bytes:
    """Each value is given with its type, under its number in the set of a device's objects."""
    each = [guid(_DEVICE_OBJECT) + u32(number) + value for number, value in values.items()]
    return _NO_DEVICE_VALUES[:20] + u32(len(each)) + b"".join(each) + u16(0)


def device_file(
    name: str, modified: When = 0, created: When = 0, values: dict[int, bytes] | None = None
) -> bytes:
    texts = name, name, "o1A"
    data = u32(0x07192006) + bytes(16) + u64(filetime(created), filetime(modified))
    data += guid("27e2e392-a111-48e0-ab0c-e17705a05f85") + u32(0) + _counts(*texts)
    return _sized(data + b"".join(map(wide, texts)) + _device_values(values or {}))


def zip_member(name: str, size: int, folder: str = "") -> bytes:
    head = u16(0, 0, 0) + u64(size, size // 2) + u16(8, 0x10) + u32(0xCBF43926, 0)
    head += wide("03/02/2026  09:15:00").ljust(48, b"\0")
    return item(head + u32(len(name), len(folder)) + wide(name) + wide(folder) + u16(0))


def archive_member(
    name: str,
    folder: str = "",
    *extensions: tuple[int, int, bytes],
    class_type: int = 0x25,
    size: int = 0,
    modified: When = 0,
) -> bytes:
    """A member of a 7z, RAR or tar archive. A folder ends in a backslash."""
    head = bytes([class_type, 0x23]) + u32(0x20 if size else 0x10) + u64(size, filetime(modified))
    lengths = u16(*(len(wide(text, "")) // 2 for text in (name, folder)))
    return item(head + u32(0) + lengths + wide(folder + name) + bytes(6), *extensions)


def connection(name: str, adapter: str) -> bytes:
    return item(b"\xff\x4e".ljust(0x6E, b"\0") + wide(name) + wide(adapter) + bytes(16))


def web_site(title: str, address: str = "") -> bytes:
    body = u16(0) + u32(0xC001B000, 0, 4, 7, len(wide(title))) + wide(title)
    body += u32(3, 4, 7, 14, len(wide(address))) + wide(address)
    return item(body + u32(1, 4, 0) + u16(0))


def cd_burn(entry: bytes) -> bytes:
    return item(u16(0) + b"AugM" + u32(2, 1) + id_list([entry]))


def path_items(path: str, code_page: str = "cp1252", **last: object) -> list[bytes]:
    """Return the items for a drive or UNC path. Keywords are for the last file entry."""
    steps = path.split("\\")
    if path.startswith("\\\\"):
        start, steps = [root(NETWORK), network("\\".join(steps[:4]))], steps[4:]
    else:
        start, steps = [root(MY_COMPUTER), volume(steps[0] + "\\")], steps[1:]
    *folders, name = steps
    start += [file_entry(step, folder=True, code_page=code_page) for step in folders]
    return [*start, file_entry(name, code_page=code_page, **last)] if name else start  # type: ignore[arg-type]
