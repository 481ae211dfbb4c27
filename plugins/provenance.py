"""What is known of a file that plaso hands over, from outside its bytes."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

from linktrail.collectors.entries import from_table, provenance_of
from linktrail.file_systems import entries, target_checks
from linktrail.file_systems.opening import open_volume
from linktrail.files.places import Location
from linktrail.files.provenance import CheckEachVolume, FileTimes, Source, TargetQuery, TargetStatus
from linktrail.files.volume_reference import VolumeReference
from linktrail.formats import text
from linktrail.plugins.given_folder import given_folder
from linktrail.plugins.run_state import RunState
from linktrail.printable import escape
from linktrail.switches import is_switched_on


def _stated_code_page(mediator: Any) -> str | None:
    """Return the code page that the user or the image's registry gives."""
    volume = getattr(getattr(mediator.GetFileEntry(), "path_spec", None), "parent", None)
    of_image = RunState.code_pages.get(volume) if RunState.code_pages else None
    return RunState.preferred_code_page or of_image


def code_page(mediator: Any) -> str:
    name = _stated_code_page(mediator) or mediator.GetCodePage()
    try:
        return text.codec_name(name)
    except LookupError:
        mediator.ProduceWarning(f"unknown code page {escape(name)}: cp1252 is used instead")
        return text.DEFAULT_CODE_PAGE


def _times_on_volume(entry: Any, volume: VolumeReference | None) -> FileTimes | None:
    if volume and volume.is_fat and not RunState.knows_time_zone:
        return None
    return entries.file_times(entry, RunState.preferred_time_zone)


def _journal_period(entry: Any, volume: VolumeReference | None) -> str | None:
    """A shadow copy has a journal of its own, which only its journal rows tell of."""
    if not volume or volume.is_fat or entry.path_spec.parent != volume.path_spec:
        return None
    try:
        journal = open_volume(volume).journal
    except OSError:  # the search of the volume reports it
        return None
    return journal.period if journal else None


def target_check(
    volumes: Sequence[VolumeReference],
    in_tables: CheckEachVolume | None,
    warn: Callable[[str], None],
) -> Callable[[TargetQuery], TargetStatus | None] | None:
    if in_tables:
        return lambda query: target_checks.agreed(in_tables(query))
    return partial(target_checks.check_target, volumes=volumes, warn=warn) if volumes else None


def source_of(mediator: Any) -> Source:
    entry = mediator.GetFileEntry()
    if not entry:
        return Source(name="", name_with_stream="", display_name="")
    warn_once = cache(mediator.ProduceWarning)
    image = entries.image_of(entry.path_spec, RunState.preferred_time_zone)
    volume = image.own.volume_reference if image else None
    times, host = _times_on_volume(entry, volume), image.own.host if image else None
    found = provenance_of(entry, warn_once, times, given_folder())
    if isinstance(found, Location):
        location, deleted = found, False
        check_target = target_check(image.references if image else (), None, warn_once)
        journal_period = _journal_period(entry, volume) if location.role == "recent" else None
    else:  # a copy, of which the volume that holds it says nothing
        host, location, deleted = found.host, found.location, found.deleted
        times, in_tables, journal_period = from_table(entry, found, given_folder())
        check_target = target_check((), in_tables, warn_once)
    if times and is_switched_on("LINKTRAIL_TRUST_FILE_TIMES"):
        times = times._replace(trusted=True)
    return Source(
        name=entry.name,
        name_with_stream=mediator.GetFilename(),
        display_name=mediator.GetDisplayName(),
        times=times,
        host=host,
        deleted=deleted,
        location=location,
        code_page_stated=bool(_stated_code_page(mediator)),
        check_target=check_target,
        journal_period=journal_period,
    )
