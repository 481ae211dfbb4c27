"""Canonical names of property keys."""

from functools import cache

from linktrail.names.tables import read_table


def property_name(format_identifier: str, identifier: int) -> str | None:
    """Return a name such as `System.Title`. The GUID is in lower case, without braces."""
    return _names().get((format_identifier, identifier))


@cache
def _names() -> dict[tuple[str, int], str]:
    return {(guid, int(number)): name for guid, number, name in read_table("properties")}
