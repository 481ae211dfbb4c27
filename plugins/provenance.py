"""What is known of a file that plaso hands over, from outside its bytes."""

from functools import cache, partial
from typing import Any

from linktrail.collectors.entries import provenance_of
from linktrail.file_systems import entries, target_checks
from linktrail.files.places import Location
from linktrail.files.provenance import FileTimes, Source
from linktrail.files.trees.local import as_utf8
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


def source_of(mediator: Any) -> Source:
    entry = mediator.GetFileEntry()
    if not entry:
        return Source(name="", name_with_stream="", display_name="")
    warn_once = cache(mediator.ProduceWarning)
    volume = entries.volume_of(entry, RunState.preferred_time_zone)
    times, host = _times_on_volume(entry, volume), volume.host if volume else None
    found = provenance_of(entry, warn_once, times, given_folder())
    if isinstance(found, Location):
        location, deleted = found, False
    else:  # a copy, of which the volume that holds it says nothing
        times, host, location, deleted, _ = found
        volume = None
    if times and is_switched_on("LINKTRAIL_TRUST_FILE_TIMES"):
        times = times._replace(trusted=True)
    check_target = (
        partial(target_checks.check_target, volumes=[volume], warn=warn_once) if volume else None
    )
    return Source(
        name=as_utf8(entry.name),
        name_with_stream=as_utf8(mediator.GetFilename()),
        display_name=mediator.GetDisplayName(),
        times=times,
        host=host,
        deleted=deleted,
        location=location,
        code_page_stated=bool(_stated_code_page(mediator)),
        check_target=check_target,
    )
