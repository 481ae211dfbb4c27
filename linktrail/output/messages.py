"""Events' messages, from the definitions and by the formatter that plaso uses.

The formatter runs some two hundred helpers for a message. But it only passes on a value that none
of its tables lists. So it runs once for all events that differ only in such values, with names in
their place, and what it returns is their template.
"""

from functools import lru_cache
from typing import Any

from plaso.formatters import interface, yaml_formatters_file

from linktrail import formatters
from linktrail.timeline.attributes import Attribute
from linktrail.timeline.contract import NEW_ATTRIBUTES, STOCK_ATTRIBUTES
from linktrail.timeline.events import Event

_TEMPLATES_HELD = 8192
_PASSED_ON = object()  # stands for any value that the formatter does not look at

_Shape = tuple[object, ...]  # for each attribute that a formatter reads, its value or _PASSED_ON


def _bit_fields(helpers: list[Any]) -> set[str]:
    """Return the values whose bits the helpers name, and those that they are made from."""
    names: set[str] = set()
    for helper in reversed(helpers):
        names_bits = isinstance(helper, interface.FlagsEventFormatterHelper)
        if names_bits or helper.output_attribute in names:
            names.add(helper.input_attribute)
    return names


class _MessagesOfType:
    def __init__(self, formatter: Any) -> None:
        self._formatter = formatter
        helpers = formatter.helpers
        read = {each.input_attribute for each in helpers}
        read |= formatter.GetFormatStringAttributeNames()
        self._names = [name for name in STOCK_ATTRIBUTES | NEW_ATTRIBUTES if name in read]
        bit_fields = _bit_fields(helpers)
        self._bit_fields = [at for at, name in enumerate(self._names) if name in bit_fields]
        listed = {value for each in helpers for value in getattr(each, "values", ())}
        self._looked_at = listed | {None, False, ""}
        self._template = lru_cache(_TEMPLATES_HELD)(self._make_template)
        self._latest: tuple[dict[str, Attribute] | None, _Shape] = None, ()

    def _shape(self, attributes: dict[str, Attribute]) -> _Shape:
        looked_at, values = self._looked_at, [*map(attributes.get, self._names)]
        shape = [value if value in looked_at else _PASSED_ON for value in values]
        for at in self._bit_fields:
            shape[at] = values[at]
        return tuple(shape)

    def _make_template(self, shape: _Shape, parser: str, time_name: str | None) -> str:
        values = {
            name: f"{{{name}}}" if value is _PASSED_ON else value
            for name, value in zip(self._names, shape, strict=True)
        }
        values["_parser_chain"] = parser
        if time_name:
            values[time_name] = True
        self._formatter.FormatEventValues(None, values)
        return str(self._formatter.GetMessage(values))

    def of(self, event: Event) -> str:
        attributes, shape = self._latest
        if attributes is not event.attributes:  # the events of one record mostly share them
            attributes, shape = self._latest = event.attributes, self._shape(event.attributes)
        time_name = event.times[0][0] if event.times else None
        return self._template(shape, event.parser, time_name).format_map(attributes)


class Messages:
    def __init__(self) -> None:
        found = yaml_formatters_file.YAMLFormattersFile().ReadFromFile(str(formatters.MESSAGES))
        self._by_type = {each.data_type: _MessagesOfType(each) for each in found}

    def of(self, event: Event) -> str:
        """Return the message of an event whose times have one meaning."""
        return self._by_type[event.data_type].of(event)
