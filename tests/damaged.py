"""Damaged and awkward files, with the targets that must survive in each."""

from typing import NamedTuple

from tests.builder import items, properties
from tests.builder.basics import guid, object_id, patched, u16, u32, wide
from tests.builder.links import Link, Tracker, block, link_to
from tests.builder.lists import Entry, automatic, category, custom, dest_list, entry_for

PATHS = [rf"C:\docs\file {number}.txt" for number in range(1, 7)]
TRACKER = Tracker("ws-014", file=object_id("2026-01-01 00:00:00"))
ENTRIES = [entry_for(number, path, tracker=TRACKER) for number, path in enumerate(PATHS, 1)]
LINK = bytes(
    link_to(
        PATHS[0],
        tracker=TRACKER,
        arguments="/a",
        properties={properties.TITLE: "The first of six files"},
    )
)
LIST = automatic(ENTRIES)
CUSTOM_LIST = custom(
    *(
        category(name, [e.link for e in ENTRIES[at : at + 3]])
        for name, at in (("A", 0), ("Tasks", 3))
    )
)

_LINK_INFO = 78 + int.from_bytes(LINK[76:78], "little")
_LINK_INFO_SIZE = LINK[_LINK_INFO]
_TABLE, _DIRECTORY, _MINI_TABLE = 512, 1024, 2048
_STREAM_1 = _DIRECTORY + 2 * 128
_FIRST_OF_1 = int.from_bytes(LIST[_STREAM_1 + 116 :][:4], "little")
_THIRD = 32 + 2 * len(ENTRIES[0].packed())


class Case(NamedTuple):
    data: bytes
    extension: str
    targets: list[str]
    cause: str


def _link(data, cause):
    return Case(bytes(data), "lnk", PATHS[:1], cause)


def _list(data, cause, targets=PATHS):
    return Case(data, "automaticDestinations-ms", targets, cause)


def _with_dest_list(at, new):
    return automatic(ENTRIES, streams={"DestList": patched(dest_list(ENTRIES), at, new)})


def _custom(data, cause, targets=PATHS):
    return Case(data, "customDestinations-ms", targets, cause)


CASES = {
    "link cut": _link(LINK[: _LINK_INFO + 30], "cut short"),
    "zero link info": _link(
        patched(LINK, _LINK_INFO, bytes(_LINK_INFO_SIZE)), "LinkInfo is zeroed"
    ),
    "offset past link info": _link(patched(LINK, _LINK_INFO + 16, u32(9999)), "not within"),
    "item past its list": _link(patched(LINK, 98, u16(9999)), "does not fit"),
    "list past its link": _link(patched(LINK, 76, u16(9999)), "runs past"),
    "count past its link": _link(
        patched(LINK, _LINK_INFO + _LINK_INFO_SIZE, u16(9999)), "cut short"
    ),
    "block past its link": _link(LINK[:-4] + u32(2**31, 0xA0000009), "block"),
    "impossible FAT date": _link(
        link_to(PATHS[0], items=items.path_items(PATHS[0], modified=0x1234FFFF)),
        "impossible FAT date",
    ),
    "time past 9999": _link(link_to(PATHS[0], created=2**64 - 1), "0xffffffffffffffff"),
    "zeros in a block": Case(
        bytes(Link(environment=r"%docs%\a\b")).replace(wide(r"\b"), bytes(6)),
        "lnk",
        [r"%docs%\a"],
        r"ends before its 8-bit copy, %docs%\a\b",
    ),
    "zeroed text": Case(
        patched(bytes(Link(arguments="a" * 210, environment=r"%docs%\a\b")), 512, bytes(512)),
        "lnk",
        ["%docs%"],
        "text runs into a zeroed sector",
    ),
    "zeroed storage": _link(
        patched(LINK, LINK.index(b"1SPS") - 4, bytes(24)), "store ends before its stated size"
    ),
    "list cut": _list(LIST[: len(LIST) // 2 + 400], "holds"),
    "lost header": _list(patched(LIST, 0, bytes(512)), "signature is missing"),
    "lost table": _list(patched(LIST, _TABLE, bytes(512)), "zeroed"),
    "lost directory": _list(patched(LIST, _DIRECTORY, bytes(1024)), "directory"),
    "lost mini table": _list(patched(LIST, _MINI_TABLE, bytes(512)), "zeroed"),
    "lost DestList": _list(automatic(ENTRIES, streams={"DestList": None}), "no DestList"),
    "directory chain loops": _list(patched(LIST, _TABLE + 8, u32(1)), "loops"),
    "mini chain loops": _list(
        patched(LIST, _MINI_TABLE + 4 * _FIRST_OF_1 + 4, u32(_FIRST_OF_1)), "loops"
    ),
    "cross-linked chains": _list(
        patched(LIST, _STREAM_1 + 128 + 116, u32(_FIRST_OF_1)), "cross-linked"
    ),
    "tree loops": _list(patched(LIST, _STREAM_1 + 68, u32(2, 2)), "tree loops"),
    "entry without stream": _list(automatic(ENTRIES, streams={"3": None}), "stream 3, is missing"),
    "bad entry": _list(_with_dest_list(_THIRD, b"\xaa" * 140), "no readable entry"),
    "path past its entry": _list(
        _with_dest_list(_THIRD + 128, u16(9999)), "runs into the next entry"
    ),
    "entry time past 9999": _list(
        automatic([*ENTRIES, entry_for(9, PATHS[0], used=2**63)]), "past the year 9999"
    ),
    "lost footer": _custom(CUSTOM_LIST[:-4], "footer"),
    "custom cut": _custom(CUSTOM_LIST[:-600], "cut short", PATHS[:5]),
    "lost custom header": _custom(patched(CUSTOM_LIST, 0, bytes(24)), "header"),
    "not a link": _custom(
        custom(
            category(
                "A", [ENTRIES[0].link, guid(items.DOCUMENTS) + wide("object" * 9), ENTRIES[1].link]
            )
        ),
        "not a link",
        PATHS[:2],
    ),
}

_LONG = "\ud800" * 259
_EXTREME = Link(
    items.path_items("C:\\" + "\\".join(["語" * 200] * 60), modified="2026-01-01 00:00:00"),
    "C:\\" + "語" * 20000,
    share="\\\\s\\" + "語" * 20000,
    unicode_info=True,
    description=_LONG,
    relative_path=_LONG,
    working_directory=_LONG,
    environment=_LONG,
    arguments="語\x01" * 30000,
    icon_location="語" * 60000,
    properties={
        properties.TITLE: "語" * 30000,
        **{(items.DOCUMENTS, n): "語" * 900 for n in range(2, 99)},
    },
)
# Whole files whose values would break a careless pipeline.
AWKWARD = {
    "surrogates.lnk": bytes(link_to("C:\\a\ud800b.txt", description="\udfff")),
    "controls.lnk": bytes(
        link_to("C:\\a\u202e.txt", arguments="\x1b[2J\x07\r\n\x9b0m", description="a\0b")
    ),
    "formula.lnk": bytes(
        Link(relative_path="=1+1", description="@SUM(1)", arguments='-1;=2+2,"x"')
    ),
    "braces {0} [red].lnk": bytes(link_to(r"C:\{target_path}\[bold]%s")),
    "extreme.lnk": bytes(_EXTREME),
    "times.lnk": bytes(
        link_to(
            r"C:\a",
            created=1,
            modified=2650467743999999994,
            accessed=116444736000000000,
            tracker=Tracker("a", file="00000001-0000-1000-8000-000000000001"),
        )
    ),
    "numbers.lnk": bytes(
        link_to(
            r"C:\a",
            (2**48 - 1, 65535),
            size=2**64 - 1,
            attributes=2**32 - 1,
            properties={properties.SIZE: 2**64 - 1},
            blocks=[block(2**32 - 1, b"")],
        )
    ),
    "numbers.automaticDestinations-ms": automatic(
        [Entry(2**32 - 1, "C:\\\ud800", Link(), count=2**32 - 1, pin=2**31 - 1)], highest=2**64 - 1
    ),
}

FILES = {**{f"{name}.{case.extension}": case.data for name, case in CASES.items()}, **AWKWARD}
