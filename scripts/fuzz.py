"""Coverage-guided fuzzing of one decoder: `python -m scripts.fuzz TARGET [libFuzzer options]`.

Needs atheris. Each input is wrapped so that it reaches its decoder, and then goes all the way to
events. A finding is an exception, a broken event contract, a hang or too much memory.
"""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["linktrail"]):
    from tests.support import AUTOMATIC, CUSTOM, Read

from tests import damaged, hostile
from tests.builder import items, properties, story
from tests.builder.basics import patched, u16, u32
from tests.builder.links import Link, block, link_to
from tests.builder.lists import automatic, dest_list, entry_for
from tests.formats.test_property_store import KEY, TYPED_VALUES
from tests.formats.test_shell_items import CASES
from tests.formats.test_shell_link import ALL_BLOCKS

FILES = {**{name: file.data for name, file in story.files().items()}, **damaged.FILES}
ENTRIES = [*damaged.ENTRIES[:2], entry_for(3, r"C:\a", properties={properties.TITLE: "t"})]
LINK_INFOS = (
    link_to(path, items=None, mapped_drive="H:", unicode_info=unicode, code_page="cp932")
    for path in (r"C:\表\a", r"\\s\x\a")
    for unicode in (False, True)
)


def _files(extension: str) -> list[bytes]:
    return [data for name, data in FILES.items() if name.endswith(extension) and len(data) < 9000]


def _after_header(flags: int, body: bytes) -> Read:
    return Read(patched(bytes(Link())[:76], 20, u32(flags)) + body)


TARGETS: dict[str, tuple[Callable[[bytes], Read], list[bytes]]] = {
    "shell_link": (Read, _files(".lnk")),
    "link_info": (lambda data: _after_header(2, data), [bytes(each)[76:] for each in LINK_INFOS]),
    "extra_blocks": (
        lambda data: _after_header(0x280, data),
        [*ALL_BLOCKS, bytes(damaged.ENTRIES[0].link)[-100:]],
    ),
    "shell_items": (
        lambda data: _after_header(1, u16(len(data)) + data + u32(0)),
        [*(items.id_list(built) for built, _ in CASES.values()), hostile.nested(3)[78:-4]],
    ),
    "property_store": (
        lambda data: _after_header(0, block(0xA0000009, data) + u32(0)),
        [
            properties.store({KEY: properties.typed(*row[:2]), (properties.NAMED, "a"): 1})
            for row in TYPED_VALUES
        ],
    ),
    "compound_file": (lambda data: Read(data, AUTOMATIC), _files(".automaticDestinations-ms")),
    "dest_list": (
        lambda data: Read(
            automatic(ENTRIES[:1], streams={"DestList": data}, free=data[16:]), AUTOMATIC
        ),
        [dest_list(ENTRIES, version) for version in (1, 4, 7)],
    ),
    "custom_destinations": (lambda data: Read(data, CUSTOM), _files(".customDestinations-ms")),
}

if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in TARGETS:
        sys.exit(f"name a target: {', '.join(TARGETS)}")
    target, seeds = TARGETS[sys.argv[1]]
    corpus = Path(tempfile.mkdtemp(prefix="linktrail-fuzz-"))
    for number, seed in enumerate(seeds):
        (corpus / str(number)).write_bytes(seed)
    defaults = (
        "-max_total_time=600",
        "-max_len=9000",
        "-len_control=0",
        "-timeout=10",
        "-rss_limit_mb=1000",
    )
    atheris.Setup([sys.argv[0], *defaults, *sys.argv[2:], str(corpus)], target)
    atheris.Fuzz()
