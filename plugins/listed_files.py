"""Giving plaso the events of files that it does not list: deleted ones, and those of a table."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from typing import Any

from dfvfs.path.factory import Factory
from plaso.containers.events import EventDataStream

from linktrail.errors import cause
from linktrail.evidence import recognition
from linktrail.evidence.listed import read_listed, why_not_read
from linktrail.evidence.reader import TolerantReader
from linktrail.evidence.reading import Evidence
from linktrail.files.selection import File, Listed
from linktrail.formats import text
from linktrail.plugins import parsers
from linktrail.plugins.producing import produce_evidence
from linktrail.plugins.provenance import target_check
from linktrail.plugins.run_state import RunState
from linktrail.printable import escape
from linktrail.switches import is_switched_on


def path_spec_beside(path_spec: Any, location: str, **more: str) -> Any:
    """Return the path specification of another location in the same file system."""
    return Factory.NewPathSpec(
        path_spec.type_indicator, location=location, parent=path_spec.parent, **more
    )


def wants_deleted_files() -> bool:
    return not is_switched_on("LINKTRAIL_NO_DELETED")


def kinds_to_parse(extractor: Any) -> set[str]:
    """Return the kinds of file whose parsers the user has chosen."""
    chosen = {kind for kind, name in parsers.PARSER_NAMES.items() if name in extractor._parsers}
    of_olecf = getattr(
        extractor._parsers.get(parsers.CompoundFileParser.NAME), "_plugins_per_name", ()
    )
    return (
        chosen if parsers.AutomaticListPlugin.NAME in of_olecf else chosen - {recognition.AUTOMATIC}
    )


class _OfOneFile:
    """plaso's mediator, with warnings that name a file which is not its current one."""

    def __init__(self, mediator: Any, path_spec: Any, own_path: str | None) -> None:
        self._mediator, self._path_spec = mediator, path_spec
        self._prefix = f"{escape(own_path)}: " if own_path else ""

    def __getattr__(self, name: str) -> Any:
        return getattr(self._mediator, name)

    def ProduceWarning(self, message: str) -> None:
        self._mediator.ProduceWarning(self._prefix + message, path_spec=self._path_spec)


def _code_page(mediator: Any, file: File) -> str:
    with suppress(LookupError):  # each live file warns of it
        return text.codec_name(
            RunState.preferred_code_page or file.code_page or mediator.GetCodePage()
        )
    return text.DEFAULT_CODE_PAGE


def _produce(mediator: Any, file: File, evidence: Evidence, path_spec: Any) -> None:
    stream = EventDataStream()
    stream.path_spec, stream.sha256_hash = path_spec, evidence.sha256
    mediator.ProduceEventDataStream(stream)
    source = file.provenance(code_page_given=bool(RunState.preferred_code_page))
    check_target = target_check(file.volumes, file.check_in_tables, cache(mediator.ProduceWarning))
    produce_evidence(mediator, evidence, source._replace(check_target=check_target))


def produce_listed(
    mediator: Any, files: Iterable[Listed], kinds: set[str], path_spec_of: Callable[[File], Any]
) -> None:
    """Each file gets a data stream of its own, so that its rows have its name and hash."""
    for file, opener in files:
        if mediator.abort:
            return
        path_spec = path_spec_of(file)
        of_file = _OfOneFile(mediator, path_spec, file.location.path)
        try:
            reader = TolerantReader(*opener())
            evidence = read_listed(file, reader, _code_page(mediator, file))
            if evidence and evidence.kind in kinds:
                _produce(of_file, file, evidence, path_spec)
            for warning in () if evidence else why_not_read(file, reader):
                of_file.ProduceWarning(warning)
        except Exception as error:  # each dfvfs back end raises its own kinds
            of_file.ProduceWarning(f"cannot be read: {escape(cause(error))}")
