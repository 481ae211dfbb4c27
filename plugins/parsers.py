"""The parsers that take the place of plaso's own, under the same names."""

from collections.abc import Iterator, Sequence
from typing import Any

from plaso.lib import errors
from plaso.parsers import custom_destinations, olecf, winlnk
from plaso.parsers.olecf_plugins import automatic_destinations

from linktrail.evidence import recognition
from linktrail.evidence.reader import TolerantReader
from linktrail.evidence.reading import Evidence, read_evidence
from linktrail.formats import compound_file
from linktrail.formats.compound_file import DirectoryEntry
from linktrail.plugins import provenance
from linktrail.plugins.producing import produce_evidence
from linktrail.plugins.run_state import RunState
from linktrail.printable import escape
from linktrail.version import VERSION

_BY_LINKTRAIL = f" (linktrail {VERSION})"


def _read(mediator: Any, file_object: Any, kind: str) -> Evidence | None:
    reader = TolerantReader(file_object, file_object.get_size())
    name = mediator.GetFilename() or ""
    return read_evidence(reader, name, provenance.code_page(mediator), kind)


def _produce(mediator: Any, evidence: Evidence) -> None:
    RunState.handled = True
    produce_evidence(mediator, evidence, provenance.source_of(mediator))


def _parse(mediator: Any, file_object: Any, kind: str) -> None:
    evidence = _read(mediator, file_object, kind)
    if not evidence:
        raise errors.WrongParser(f"not a {kind} file")
    _produce(mediator, evidence)


class LinkParser(winlnk.WinLnkParser):  # type: ignore[misc]
    """Parses shortcuts."""

    DATA_FORMAT = f"Windows Shortcut (LNK) files{_BY_LINKTRAIL}"

    def ParseFileObject(self, parser_mediator: Any, file_object: Any) -> None:
        _parse(parser_mediator, file_object, recognition.LINK)


class CustomListParser(custom_destinations.CustomDestinationsParser):  # type: ignore[misc]
    """Parses custom jump lists."""

    DATA_FORMAT = f"custom jump list (.customDestinations-ms) files{_BY_LINKTRAIL}"

    def ParseFileObject(self, parser_mediator: Any, file_object: Any) -> None:
        _parse(parser_mediator, file_object, recognition.CUSTOM)


class AutomaticListPlugin(automatic_destinations.AutomaticDestinationsOLECFPlugin):  # type: ignore[misc]
    """Parses automatic jump lists, from the file that CompoundFileParser hands it."""

    DATA_FORMAT = f"automatic jump list (.automaticDestinations-ms) files{_BY_LINKTRAIL}"

    evidence: Evidence | None = None
    file_object: Any = None

    def Process(self, parser_mediator: Any, root_item: Any = None, **kwargs: Any) -> None:
        evidence = self.evidence
        if not evidence and self.file_object:  # a DestList amid the streams of some other format
            evidence = _read(parser_mediator, self.file_object, recognition.CONTAINER)
        if evidence:
            _produce(parser_mediator, evidence)
        else:
            super().Process(parser_mediator, root_item=root_item, **kwargs)


class _Item:
    """A directory entry in the shape that plaso's default OLECF plugin expects of libolecf."""

    def __init__(self, entry: DirectoryEntry, children: Sequence[DirectoryEntry]) -> None:
        self.name, self.size = escape(entry.name), entry.size
        self._entry, self._children = entry, children

    @property
    def sub_items(self) -> Iterator["_Item"]:
        dated = (each for each in self._children if each.creation_time or each.modification_time)
        return (_Item(each, []) for each in dated)

    def get_creation_time_as_integer(self) -> int:
        return int(self._entry.creation_time or 0)

    def get_modification_time_as_integer(self) -> int:
        return int(self._entry.modification_time or 0)


class CompoundFileParser(olecf.OLECFParser):  # type: ignore[misc]
    """Takes jump lists past libolecf, which refuses damaged ones; other files go the stock way."""

    def ParseFileObject(self, parser_mediator: Any, file_object: Any) -> None:
        plugin = self._plugins_per_name.get(AutomaticListPlugin.NAME)
        if not isinstance(plugin, AutomaticListPlugin):
            self._parse_as_stock(parser_mediator, file_object)
            return
        plugin.file_object = file_object
        plugin.evidence = evidence = _read(parser_mediator, file_object, recognition.AUTOMATIC)
        jump_list = evidence.jump_list if evidence else None
        try:
            if jump_list and not recognition.has_foreign_streams(jump_list):
                self._report_directory(parser_mediator, jump_list.directory)
            else:
                self._parse_as_stock(parser_mediator, file_object)
                if not jump_list or RunState.handled:
                    return
            plugin.UpdateChainAndProcess(parser_mediator)
        finally:
            plugin.evidence = plugin.file_object = None

    def _report_directory(self, parser_mediator: Any, directory: Sequence[DirectoryEntry]) -> None:
        """Give the `olecf:item` events that stock plaso gives for any compound file."""
        if len(directory) > 1 and directory[0].entry_type == compound_file.ROOT:
            root = _Item(directory[0], directory[1:])
            self._default_plugin.UpdateChainAndProcess(parser_mediator, root_item=root)

    def _parse_as_stock(self, parser_mediator: Any, file_object: Any) -> None:
        file_object.seek(0)
        if file_object.read(4) not in (compound_file.SIGNATURE[:4], b"\x0e\x11\xfc\x0d"):
            raise errors.WrongParser("not a compound file")
        super().ParseFileObject(parser_mediator, file_object)


PARSER_NAMES = {
    recognition.LINK: LinkParser.NAME,
    recognition.CUSTOM: CustomListParser.NAME,
    recognition.AUTOMATIC: CompoundFileParser.NAME,
}
