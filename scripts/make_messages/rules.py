"""Conditions and texts, written as the helpers and pieces of one of plaso's formatters.

plaso's YAML has no conditions. It leaves a piece out if the value that it names is null, and has
helpers that set one value from another: first all boolean ones, then the enumerations in order.
An enumeration does nothing if its input is null, and passes on an input that it does not list.
So a condition here is a value that is "hide" where it fails and null where it holds, and an
enumeration of {hide: null} applies it to another value.
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import yaml

_HIDE, _OTHER = "hide", "other"
_NAME = re.compile(r"(?<={)\w+")
_KINDS = ("custom_helpers", "boolean_helpers", "enumeration_helpers", "flags_helpers")

Table = Mapping[Any, str | None]


class Formatter:
    """Methods that work out a value or a condition return its name."""

    def __init__(self, data_type: str, source: str, short_source: str) -> None:
        self._head = {
            "type": "conditional",
            "data_type": data_type,
            "source": source,
            "short_source": short_source,
        }
        self._lists: dict[str, list[Any]] = defaultdict(list)
        self._names: dict[str, int] = defaultdict(int)
        self._conditions: dict[tuple[object, ...], str] = {}
        self.ours, self.stock = self.has("linktrail_version"), self.lacks("linktrail_version")

    def _new(self, stem: str) -> str:
        """Return a name that no attribute has."""
        stem = re.sub(r"^_|_\d+$", "", stem)
        self._names[stem] += 1
        return f"{stem}_{self._names[stem]}"

    def _helper(self, kind: str, source: str, name: str, **options: object) -> str:
        given = {key: value for key, value in options.items() if value is not None}
        helper = {"input_attribute": source, "output_attribute": name, **given}
        self._lists[f"{kind}_helpers"].append(helper)
        return name

    def _enumerate(self, source: str, name: str, table: Table, default: str | None = None) -> str:
        return self._helper("enumeration", source, name, default_value=default, values={**table})

    def either(self, attribute: str, present: str | None, absent: str | None = None) -> str:
        """One of two texts, by whether the attribute has a value other than 0, false or ""."""
        name = self._new(attribute)
        return self._helper(
            "boolean", attribute, name, value_if_true=present, value_if_false=absent
        )

    def look_up(self, source: str, table: Table, default: str | None = None) -> str:
        """The table's text for a value, or else the default, or else the value itself."""
        return self._enumerate(source, self._new(source), table, default)

    def flags(self, source: str, table: Table) -> str:
        """The names of the bits that are set. It takes no conditions, since it comes last."""
        return self._helper("flags", source, self._new(source), values={**table})

    def plasos_helper(self, identifier: str, name: str) -> str:
        self._lists["custom_helpers"].append({"identifier": identifier, "output_attribute": name})
        return name

    def hide(self, name: str, *conditions: str) -> str:
        """Make a value null unless all conditions hold."""
        for condition in conditions:
            self._enumerate(condition, name, {_HIDE: None})
        return name

    def replace(self, name: str, source: str) -> str:
        """Give a value that of another, unless that is null."""
        return self._enumerate(source, name, {"": ""})

    def copy(self, source: str, *conditions: str) -> str:
        return self.hide(self.replace(self._new(source), source), *conditions)

    def refine(self, name: str, table: Table, *conditions: str) -> None:
        """Change a value by the table if all conditions hold."""
        self.replace(name, self.hide(self.look_up(name, table), *conditions))

    def has(self, attribute: str) -> str:
        return self._presence(attribute, None, _HIDE)

    def lacks(self, attribute: str) -> str:
        return self._presence(attribute, _HIDE, None)

    def _presence(self, *key: Any) -> str:
        if key not in self._conditions:
            self._conditions[key] = self.either(*key)
        return self._conditions[key]

    def among(self, source: str, *values: object) -> str:
        name = self.either(source, _HIDE, _HIDE)
        return self._enumerate(source, name, dict.fromkeys(values), _HIDE)

    def not_among(self, source: str, *values: object) -> str:
        name = self.look_up(source, dict.fromkeys(values, _HIDE), _OTHER)
        return self._enumerate(name, name, {_OTHER: None})

    def say(self, piece: str, *conditions: str, short: bool = False, long: bool = True) -> None:
        """Add a piece, which is either a fixed text or names one value.

        psort's l2tcsv leaves out of its "extra" column every attribute that a piece names. So a
        value that is shown only at times goes into its piece as a copy.
        """
        named = _NAME.search(piece)
        if not named:
            piece = f"{{{self.hide(self.either('linktrail_version', piece), *conditions)}}}"
        elif conditions:
            piece = _NAME.sub(self.copy(named[0], *conditions), piece)
        if long:
            self._lists["message"].append(piece)
        if short:
            self._lists["short_message"].append(piece)

    def text(self) -> str:
        """Return the YAML, with a line for each helper and piece."""
        lines = [f"{key}: {value!r}" for key, value in self._head.items()]
        for key in (*_KINDS, "message", "short_message"):
            if items := self._lists[key]:
                lines += [f"{key}:", *(f"- {_on_one_line(item)}" for item in items)]
        return "\n".join(("---", *lines, ""))


def _on_one_line(item: object) -> str:
    listed: str = yaml.safe_dump([item], default_flow_style=True, sort_keys=False, width=1 << 20)
    return listed.strip()[1:-1]
