"""Text that a Store application gives as a reference into its package, which is not at hand."""

import re

_MARK = "ms-resource:"
_REFERENCE = re.compile(
    rf"@\{{[^?{{}}]*\? ?{_MARK}(?P<in_package>[^{{}}]*)\}}|^@?{_MARK}(?P<alone>.*)",
    re.IGNORECASE | re.DOTALL,
)


def _name(reference: re.Match[str]) -> str:
    path = reference["in_package"] or reference["alone"] or ""
    name = path.partition("?")[0].rstrip("/").rpartition("/")[2]
    return f"{name} (resource name)" if name else "(unnamed resource)"


def readable(text: str) -> str:
    """Replace `@{Package?ms-resource:///Resources/Name}` by `Name (resource name)`."""
    return _REFERENCE.sub(_name, text) if _MARK in text.lower() else text
