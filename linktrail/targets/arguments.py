"""The document that a program's arguments name."""

import re
from collections.abc import Iterator

_WORD = re.compile(r'(?:"[^"]*"?|[^\s"])+')
_FILE = re.compile(r"[A-Za-z]:[\\/]|\\\\[^\\]|%\w[^%\\]*%\\")
_ADDRESS = re.compile(r"[A-Za-z][\w+.-]+://\S")
_OFFICE_COMMAND = re.compile(r"^ms-\w+:(?:of[ev]\|u\|)?(?=https?://)", re.IGNORECASE)
_SWITCH_AFTER_EXTENSION = re.compile(r"(?<=\.)(\w{1,8}) +(?:/|--?)\w.*", re.DOTALL)

_SWITCH = re.compile(r"(?:/|--?)(?P<name>[^=:]*)(?:[=:](?P<value>.*))?", re.DOTALL)
# The value of such a switch configures the program, and what follows `/c` is another command.
_SETTING = re.compile(r"dir(?:ectory)?$|profile|config|settings|ini$|^log|cache|icon|proxy")
_COMMAND_SWITCHES = ("c", "k", "command")

# Media Player's `/Query:` has fields that end in semicolons, and no quotes around their spaces.
_FIELDS = re.compile(r"(?<!\S)/\w+:\d+;(?P<fields>.*)", re.DOTALL)
_END_OF_FIELD = re.compile(r";(?=[-\d]*(?:;|$)|[A-Za-z]:\\|\\\\|\w+://)")


def _document(text: str) -> str | None:
    text = _OFFICE_COMMAND.sub("", text)
    return text if _FILE.match(text) or _ADDRESS.match(text) else None


def _unquoted_document(text: str) -> str | None:
    """A program that takes one document needs no quotes around a name with spaces."""
    text = _SWITCH_AFTER_EXTENSION.sub(r"\1", text.rstrip())
    names_another = any(map(_document, text.split()[1:]))
    return None if names_another else _document(text)


def _documents_in_words(arguments: str) -> Iterator[str]:
    """Yield each path or address that stands alone, or is the value of a switch."""
    follows_setting = False
    for word in _WORD.finditer(arguments):
        text, is_setting = word[0].replace('"', ""), follows_setting
        follows_setting = False
        if switch := _SWITCH.fullmatch(text):
            name, text = switch["name"].lower(), switch["value"] or ""
            if name in _COMMAND_SWITCHES:
                return
            is_setting = bool(_SETTING.search(name))
            follows_setting = is_setting and not text
        if is_setting or not (document := _document(text)):
            continue
        rest = arguments[word.end() :]
        may_go_on = '"' not in word[0] + rest and _FILE.match(document)
        if may_go_on and (whole := _unquoted_document(document + rest)):
            yield whole
            return
        yield document


def document_in(arguments: str) -> str | None:
    """Return the path or address that is given, if there is only one."""
    if query := _FIELDS.search(arguments):
        fields = _END_OF_FIELD.split(query["fields"].replace('"', ""))
        documents: Iterator[str] = filter(None, map(_document, fields))
    else:
        documents = _documents_in_words(arguments)
    first, second = next(documents, None), next(documents, None)
    return None if second else first
