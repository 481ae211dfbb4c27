"""Searching each volume once for the files that plaso does not list, and reading its journal.

plaso hands its workers one path specification at a time, and only those of live files that pass
its filter. So one more is added for each volume, and whichever worker gets it does the search.
"""

import os
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from dfvfs.lib import definitions
from plaso.containers.event_sources import EventSource

from linktrail.collectors.entries import container_of
from linktrail.errors import cause
from linktrail.file_systems import entries
from linktrail.file_systems.journal import on_volume
from linktrail.file_systems.journal.journal import from_root
from linktrail.file_systems.walk import volume_files
from linktrail.files.options import Options
from linktrail.files.places import locate
from linktrail.files.selection import File, Listed
from linktrail.images import vhdx
from linktrail.images.volumes import Volume
from linktrail.plugins import listed_files
from linktrail.plugins.listed_files import path_spec_beside
from linktrail.plugins.listing import Listing
from linktrail.plugins.patching import Method, PlasoFix, Relies, Wraps
from linktrail.plugins.run_state import RunState
from linktrail.printable import escape

_ROOT = "\\"
_SEARCH = "\\*deleted files and journal*"  # no file can have this name
_SEARCHED_KINDS = definitions.TYPE_INDICATOR_NTFS, definitions.TYPE_INDICATOR_FAT


class _Listener:
    """Warnings go to plaso's storage, and progress keeps plaso from taking the worker for dead."""

    def __init__(self, mediator: Any, root: Any) -> None:
        self.sources = self.archives_left = 0
        self.volumes_read: list[str] = []
        self._mediator, self._root = mediator, root

    def tick(self) -> None:
        self._mediator.last_activity_timestamp = time.time()

    def warn(self, where: str, text: str) -> None:
        place = where.removeprefix(": ")
        self._mediator.ProduceWarning(
            escape(f"{place}: {text}" if place else text), path_spec=self._root
        )

    def note(self, text: str) -> None:
        """plaso stores nothing milder than a warning."""

    def ask_secret(self, prompt: str) -> str | None:
        return None

    def entering_image(self, volumes: Sequence[Any]) -> None:
        """plaso has opened the image."""

    def leaving_image(self) -> None:
        """plaso closes the image."""

    def at_end(self, clean_up: Callable[[], object]) -> None:
        """Nothing is unpacked here."""


def _path_of(file: File) -> str:
    return file.location.path or _ROOT + file.display_name.partition(_ROOT)[2]


def _warn_of_pending_log(root: Any, listener: _Listener) -> None:
    file = root
    while file.parent:
        file = file.parent
    if file.type_indicator == definitions.TYPE_INDICATOR_OS and vhdx.has_pending_log(file.location):
        listener.warn("", f"{os.path.basename(file.location)} {vhdx.LOG_NOT_REPLAYED}")


def _unlisted_files(root: Any, listener: _Listener) -> Iterator[Listed]:
    zone = RunState.preferred_time_zone
    if not (image := entries.image_of(root, zone)):
        return
    store = getattr(root.parent, "store_index", None)
    volume = Volume(root, source="", shadow_copy=None if store is None else store + 1)
    options = Options([], deleted=listed_files.wants_deleted_files(), time_zone=zone)
    surveyed, container = image.own._replace(volume=volume), container_of(root)
    listing = Listing(root)
    for file, opener in volume_files(surveyed, image.references, options, listener):
        path = _path_of(file)
        if file.history or file.deleted:
            yield file._replace(location=locate(path, container)), opener
        elif file.may_be_unlisted and not listing.reaches(path):
            yield file._replace(location=locate(path, container)._replace(path=None)), opener


def _path_spec_of(root: Any, file: File) -> Any:
    if file.history:
        return path_spec_beside(root, from_root(on_volume.PATH), data_stream=on_volume.STREAM)
    return path_spec_beside(root, _path_of(file))


def _search(worker: Any, mediator: Any, path_spec: Any) -> None:
    root = path_spec_beside(path_spec, _ROOT)
    listener = _Listener(mediator, root)
    try:
        if kinds := listed_files.kinds_to_parse(worker._event_data_extractor):
            _warn_of_pending_log(root, listener)
            files = _unlisted_files(root, listener)
            listed_files.produce_listed(mediator, files, kinds, partial(_path_spec_of, root))
    except Exception as error:  # each dfvfs back end raises its own kinds
        listener.warn("", f"deleted files and journal rows may be missing: {cause(error)}")
    finally:
        mediator.ProduceEventDataStream(None)


def _with_search(original: Method, self: Any, path_spec: Any, *rest: Any) -> Iterator[Any]:
    if path_spec.type_indicator in _SEARCHED_KINDS and path_spec.location == _ROOT:
        yield path_spec_beside(path_spec, _SEARCH)
    yield from original(self, path_spec, *rest)


def _create_task(original: Method, self: Any, writer: Any, session: str, event_source: Any) -> Any:
    """plaso makes a task only for a file that it can open."""
    search = event_source.path_spec
    if getattr(search, "location", None) != _SEARCH:
        return original(self, writer, session, event_source)
    task = original(self, writer, session, EventSource(path_spec=path_spec_beside(search, _ROOT)))
    if task:
        task.path_spec = search
    return task


def _in_worker(original: Method, self: Any, worker: Any, mediator: Any, path_spec: Any) -> None:
    if getattr(path_spec, "location", None) == _SEARCH:
        _search(worker, mediator, path_spec)
    else:
        original(self, worker, mediator, path_spec)


def _in_engine(original: Method, self: Any, mediator: Any, path_spec: Any) -> None:
    if getattr(path_spec, "location", None) == _SEARCH:
        _search(self._extraction_worker, mediator, path_spec)
    else:
        original(self, mediator, path_spec)


_ENGINE = "single_process.extraction_engine.SingleProcessEngine"

VOLUME_SEARCH = PlasoFix(
    name="deleted files and journal",
    without_it="an image gives no deleted shortcuts and no journal uses; `linktrail timeline` does",
    changes=(
        Wraps(
            "engine.extractors.PathSpecExtractor",
            "ExtractPathSpecs",
            _with_search,
            parameters=("path_spec",),
        ),
        Wraps(
            owner="multi_process.extraction_engine.ExtractionMultiProcessEngine",
            method="_CreateTask",
            parameters=("storage_writer", "session_identifier", "event_source"),
            wrapper=_create_task,
        ),
        Wraps(
            owner="multi_process.extraction_process.ExtractionWorkerProcess",
            method="_ProcessPathSpec",
            parameters=("extraction_worker", "parser_mediator", "path_spec"),
            wrapper=_in_worker,
        ),
        Wraps(_ENGINE, "_ProcessPathSpec", _in_engine, parameters=("parser_mediator", "path_spec")),
        Relies(_ENGINE, "_ProcessPathSpec", mentions="_extraction_worker"),
        Relies("engine.worker.EventExtractionWorker", "__init__", mentions="_event_data_extractor"),
        Relies("parsers.mediator.ParserMediator", "ProduceEventDataStream", mentions="path_spec"),
    ),
)
