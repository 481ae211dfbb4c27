"""Making text from evidence safe to store, index and print."""

from collections.abc import Iterator, Sequence
from typing import Any

from linktrail.formats.context import Problem
from linktrail.formats.property_store import Property, Value
from linktrail.formats.times import Time
from linktrail.names.properties import property_name

# In UTF-8 bytes. OpenSearch refuses a term above 32,766, and a message joins several values.
LONG, SHORT = 9000, 1500
_ALL_TEXT = 30_000
MOST_WARNINGS = 5

_BIDIRECTIONAL = (0x061C, 0x200E, 0x200F, *range(0x202A, 0x202F), *range(0x2066, 0x206A))
# Controls and surrogates are written as plaso writes them.
_ESCAPES = {
    **{code: f"\\x{code:02x}" for code in (*range(0x20), *range(0x7F, 0xA0))},
    **{code: f"\\U{code:08x}" for code in range(0xD800, 0xE000)},
    **{code: f"\\u{code:04x}" for code in (*_BIDIRECTIONAL, 0x2028, 0x2029, 0xFFFE, 0xFFFF)},
}


def escape(text: str) -> str:
    """Write control, bidirectional and surrogate characters as visible escapes."""
    return text if text.isprintable() else text.translate(_ESCAPES)


def clean(text: str, most: int = LONG) -> str:
    """Escape the text, and cut it visibly to at most `most` bytes."""
    if len(text) * 4 <= most and text.isprintable():
        return text
    raw = escape(text[: most + 1]).encode()
    if len(raw) <= most:
        return raw.decode()
    mark = f"...[cut from {len(text)} characters]"
    return raw[: most - len(mark)].decode(errors="ignore") + mark


def fit_message(attributes: dict[str, Any]) -> None:
    """Cut the longest values further until no message that joins them can be too long."""
    if sum([len(value) for value in attributes.values() if type(value) is str]) * 4 <= _ALL_TEXT:
        return
    texts = {name: value.encode() for name, value in attributes.items() if type(value) is str}
    most = LONG
    while sum(min(len(raw), most) for raw in texts.values()) > _ALL_TEXT:
        most -= most // 8
    for name, raw in texts.items():
        if len(raw) > most:
            attributes[name] = raw[: most - 8].decode(errors="ignore") + "...[cut]"


def doubled(text: str | None) -> str | None:
    """Return a path as stock plaso stores it, with doubled backslashes."""
    return clean(text.replace("\\", "\\\\")) if text else None


def key_name(each: Property) -> str:
    """Return a property's canonical name, or its raw key if it has no known one."""
    if isinstance(each.identifier, str):
        return each.identifier
    name = property_name(each.format_identifier, each.identifier)
    return name or f"{{{each.format_identifier}}}/{each.identifier}"


def value_text(value: Value) -> str:
    """Return a property's value on one line."""
    if isinstance(value, str):
        return value
    if isinstance(value, bytes):
        return value.hex() if len(value) <= 32 else f"({len(value)} bytes)"
    if isinstance(value, list):
        return "; ".join(map(value_text, value))
    if isinstance(value, bool):
        return "true" if value else "false"
    return str(value) if isinstance(value, (Time, int, float)) else ""


def warnings(problems: Sequence[Problem]) -> Iterator[str]:
    """Yield a file's warnings: the first few problems, then a count of the rest."""
    ordered = sorted(problems, key=lambda problem: "the limit of" not in problem.cause)
    for offset, cause in ordered[:MOST_WARNINGS]:
        yield clean(f"at offset {offset} (0x{offset:x}): {cause}", SHORT)
    if rest := ordered[MOST_WARNINGS:]:
        first = min(problem.offset for problem in rest)
        yield f"{len(rest)} more problems, from offset {first} on; `linktrail show` lists them all"
