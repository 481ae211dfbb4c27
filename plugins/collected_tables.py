"""Reading a collected `$MFT` and its journal when plaso comes to the table."""

from functools import partial
from typing import Any

from linktrail.collectors.entries import files_of_table
from linktrail.collectors.mft.recognition import has_likely_name
from linktrail.files.selection import File
from linktrail.plugins import listed_files
from linktrail.plugins.given_folder import given_folder
from linktrail.plugins.patching import Method, PlasoFix, Relies, Wraps


def _path_spec_of(table: Any, file: File) -> Any:
    """A file's display name is its location here, which is the table's or the journal's."""
    return listed_files.path_spec_beside(table, file.display_name)


def _may_be_table(entry: Any) -> bool:
    """A file that was given by itself may have any name."""
    spec = entry.path_spec
    is_given = not spec.HasParent() and given_folder() in (None, spec.location)
    return bool(
        getattr(spec, "location", None)
        and (is_given or has_likely_name(entry.name))
        and entry.IsFile()
    )


def _also_as_table(original: Method, self: Any, mediator: Any, entry: Any) -> None:
    original(self, mediator, entry)
    if not _may_be_table(entry) or not (
        kinds := listed_files.kinds_to_parse(self._event_data_extractor)
    ):
        return
    as_file = File(entry.name, display_name=entry.path_spec.location, source="")
    deleted_too = listed_files.wants_deleted_files()
    files = files_of_table(entry, as_file, given_folder(), deleted_too, mediator.ProduceWarning)
    listed_files.produce_listed(mediator, files, kinds, partial(_path_spec_of, entry.path_spec))


_WORKER = "engine.worker.EventExtractionWorker"

COLLECTED_TABLES = PlasoFix(
    name="collected $MFT",
    without_it="a collected $MFT and journal give no shortcuts; `linktrail timeline` reads them",
    changes=(
        Wraps(
            _WORKER,
            "_ProcessFileEntry",
            _also_as_table,
            parameters=("parser_mediator", "file_entry"),
        ),
        Relies(_WORKER, "__init__", mentions="_event_data_extractor"),
    ),
)
