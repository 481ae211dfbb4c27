"""The page's script and style, each joined from its files, and the policy that admits only them."""

import base64
import hashlib
import posixpath
import re
from collections.abc import Iterator
from importlib import resources

_STYLES = ("base", "layout", "overview", "controls", "tables", "chart", "diagram", "marks", "print")
_IMPORT = re.compile(r'^import \{[^}]*\} from "([\w./-]+\.js)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export ", re.MULTILINE)


def _read(folder: str, name: str) -> str:
    return (resources.files(__package__) / folder / name).read_text("utf-8")


def _with_imports(name: str, seen: set[str]) -> Iterator[str]:
    """Yield the text of a module, after that of the modules that it needs."""
    seen.add(name)
    text = _read("script", name)
    for relative in _IMPORT.findall(text):
        needed = posixpath.normpath(posixpath.join(posixpath.dirname(name), relative))
        if needed not in seen:
            yield from _with_imports(needed, seen)
    yield _EXPORT.sub("", _IMPORT.sub("", text))


def script() -> str:
    """A page that fetches nothing cannot import, so the modules share one scope in it."""
    return "\n".join(_with_imports("main.js", seen=set()))


def style() -> str:
    return "\n".join(_read("style", f"{name}.css") for name in _STYLES)


def _hash_source(text: str) -> str:
    digest = hashlib.sha256(text.encode()).digest()
    return f"'sha256-{base64.b64encode(digest).decode()}'"


def security_policy(script: str, style: str) -> str:
    """Return a Content-Security-Policy that forbids all but this very script and style."""
    return (
        f"default-src 'none'; script-src {_hash_source(script)}; style-src {_hash_source(style)}; "
        "base-uri 'none'; form-action 'none'"
    )
