"""Files made to cost time or memory. `scale` is a count of their repeated part."""

import struct

from tests.builder import items, properties
from tests.builder.basics import patched, u16, u32
from tests.builder.compound import compound_file
from tests.builder.links import CLASS, Link, block, link_to
from tests.builder.lists import FOOTER, Entry, automatic, category, custom, dest_list, entry_for

SIGNATURE = u32(76) + CLASS
_LIST, _CUSTOM = "a.automaticDestinations-ms", "a.customDestinations-ms"
_DATED = "2026-01-01 00:00:00"


def nested(depth):
    id_list = items.path_items(r"C:\a")
    for _ in range(depth):
        inner = properties.blob(items.id_list(id_list))
        id_list = [items.property_view(properties.store({properties.DELEGATE_ID_LIST: inner}))]
    return bytes(Link(id_list))


def _deep_link(number=0):
    return Link([items.file_entry(f"{number}", modified=_DATED, version=0)] * 500)


def _many_links(link, scale):
    """A custom list of links that have 50 of the repeated part each."""
    return _CUSTOM, custom(category("A", [*map(link, range(scale // 50))]))


def _dated_items(number):
    times = {"created": _DATED, "modified": _DATED, "accessed": _DATED}
    return Link([items.file_entry(f"{number}", reference=(999, 9), **times)] * 50)


def _bad_properties(number):
    cut_short = properties.typed(0x1F, u32(99))
    return Link(properties={(properties.TITLE[0], 1000 + n): cut_short for n in range(50)})


def _one_stream(scale):
    link = link_to(r"C:\a", arguments="a" * 60000, properties={properties.TITLE: "t" * 9000})
    entries = [Entry(1, r"C:\a", used=10**17 + 10 * number) for number in range(scale)]
    return automatic(entries, streams={"1": bytes(link)})


def _one_chain(scale):
    data = compound_file(
        {
            "DestList": dest_list([]),
            **{f"{n + 1:x}": b"" for n in range(scale)},
            "0": bytes(_deep_link()) * 99,
        }
    )
    last = data.index("0\0".encode("utf-16-le").ljust(64, b"\0") + u16(4))
    return data[:512] + data[512:].replace(
        u32(0xFFFFFFFE) + bytes(8), data[last + 116 : last + 128]
    )


def _tiny_chains(scale):
    data = compound_file({"DestList": dest_list([])}, free_mini=b"x" * 64 * scale)
    first, count = struct.unpack_from("<II", data, 60)
    return patched(data, 512 + 512 * first, u32(0xFFFFFFFE) * 128 * count)


HOSTILE = {
    "chains of one mini sector": lambda scale: (_LIST, _tiny_chains(scale)),
    "signatures in a list": lambda scale: (_LIST, automatic([], free=SIGNATURE * scale)),
    "headers in a list": lambda scale: (
        _LIST,
        automatic([], free=b"".join(bytes(Link(modified=10**17 + n))[:76] for n in range(scale))),
    ),
    "near entries in a list": lambda scale: (
        _LIST,
        automatic([], free=(b"\1" * 4 + bytes(4)) * 3 * scale),
    ),
    "pins in a list": lambda scale: (
        _LIST,
        automatic([], free=b"\1\2\3\4\5\6\7\x08\1\xff\xff\xff\xff" * 9 * scale),
    ),
    "bad checksums": lambda scale: (
        _LIST,
        automatic(
            [],
            streams={
                "DestList": dest_list([]) + patched(entry_for(1, r"C:\a").packed(), 0, b"x") * scale
            },
        ),
    ),
    "entries that name one stream": lambda scale: (_LIST, _one_stream(scale)),
    "streams that share one chain": lambda scale: (_LIST, _one_chain(scale)),
    "signatures in a custom list": lambda scale: (
        _CUSTOM,
        u32(2, 1, 0, 2, scale) + (CLASS + SIGNATURE) * scale,
    ),
    "footers": lambda scale: (_CUSTOM, u32(2, scale, 0) + FOOTER * scale),
    "deep paths": lambda scale: (
        _CUSTOM,
        custom(category("A", [*map(_deep_link, range(scale // 500 + 1))])),
    ),
    "dated items": lambda scale: _many_links(_dated_items, scale),
    "bad properties": lambda scale: _many_links(_bad_properties, scale),
    "signatures after a link": lambda scale: ("a.lnk", SIGNATURE * scale),
    "blocks": lambda scale: ("a.lnk", bytes(Link(blocks=[block(0xA2000001, b"")] * scale))),
    "storage signatures": lambda scale: (
        "a.lnk",
        bytes(Link(blocks=[block(0xA0000009, b"1SPS" * scale)])),
    ),
    "vector": lambda scale: (
        "a.lnk",
        bytes(
            Link(
                properties={
                    properties.TITLE: properties.typed(0x1012, u32(scale) + bytes(2 * scale))
                }
            )
        ),
    ),
}
