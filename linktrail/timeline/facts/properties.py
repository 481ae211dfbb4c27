"""What the property store of a link or an entry says."""

from collections.abc import Sequence

from linktrail.formats.shell_items.item import Property
from linktrail.printable import SHORT, clean
from linktrail.targets import keys, locations
from linktrail.targets.resources import readable
from linktrail.timeline.attributes import Attributes, short
from linktrail.timeline.facts.cloud import cloud_facts
from linktrail.timeline.values import key_name, value_text

PropertyIndex = dict[tuple[str, int | str], Property]

_MOST_TEXT = 12_000  # characters; a spreadsheet's cell must hold them all
_WEB_ADDRESS = ("http://", "https://", "ftp://")
_EMPTY = (None, "", b"")


def _line(each: Property) -> str:
    place = locations.location(each.id_list) if each.id_list else None
    value = place.path if place else value_text(each.value)
    return clean(f"{key_name(each)}: {value}", SHORT)


def _lines_that_fit(lines: list[str], room: int) -> list[str]:
    for count, line in enumerate(lines):
        room -= len(line)
        if room < 0:
            return [*lines[:count], f"...[cut from {len(lines)} properties]"]
    return lines


def _title(index: PropertyIndex) -> str | None:
    if title := keys.text_of(index, keys.TITLE, keys.STORE_TITLE):
        return readable(title)
    separator = index.get(keys.IS_SEPARATOR)
    return "(separator)" if separator and separator.value else None


def _web_address(properties: Sequence[Property], index: PropertyIndex) -> str | None:
    """Return the first web address, looking first in the properties that are meant for one."""
    likely = [keys.text_of(index, keys.TARGET_URL), keys.text_of(index, keys.ITEM_URL)]
    for value in (*likely, *(each.value for each in properties)):
        if isinstance(value, str) and value.lower().startswith(_WEB_ADDRESS):
            return value
    return None


def property_facts(properties: Sequence[Property], index: PropertyIndex) -> Attributes:
    if not properties:
        return {}
    lines = [_line(each) for each in properties if each.value not in _EMPTY]
    return {
        "properties": _lines_that_fit(lines, _MOST_TEXT) or None,
        "title": short(_title(index)),
        "owner_sid": short(keys.text_of(index, keys.SID)),
        "origin_url": short(_web_address(properties, index)),
        **cloud_facts(properties),
    }
