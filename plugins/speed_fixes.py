"""Fixes that make plaso faster, and change nothing that it reads back from its storage.

A quick way is used only if it gives for a sample what the installed plaso gives.
"""

import zlib
from collections.abc import Iterable
from typing import IO, Any

import yaml
from dfvfs.path.os_path_spec import OSPathSpec
from plaso.containers.events import EventDataStream

from linktrail.formats.times import FileTime
from linktrail.plugins import quick_storage
from linktrail.plugins.patching import Method, Passes, PlasoFix, Redirects, Wraps
from linktrail.plugins.producing import event_data, is_ours
from linktrail.timeline.attributes import Attribute
from linktrail.timeline.events import LINK, Event

_OUR_MARK = b'"linktrail_version"'

_serialized = quick_storage.Serializer()


def _hash_quickly(original: Method, data: Any, stream: Any) -> Any:
    if not is_ours(data):
        return original(data, stream)
    return data._event_values_hash or quick_storage.values_hash(data, stream)


def _serialize_quickly(original: Method, self: Any, container: Any) -> Any:
    return _serialized(container) if is_ours(container) else original(self, container)


def _compress_quickly(data: bytes, *options: int) -> bytes:
    if options or _OUR_MARK not in data:
        return zlib.compress(data, *options)
    return quick_storage.compress(data)


def _load_with_libyaml(file: IO[str]) -> Iterable[Any]:
    try:
        return [*yaml.load_all(file, getattr(yaml, "CSafeLoader", yaml.SafeLoader))]
    except yaml.YAMLError:  # libyaml is stricter, and words its errors differently
        file.seek(0)
        return yaml.load_all(file, yaml.loader.SafeLoader)


def _sample() -> Any:
    """Return event data with a value of each type."""
    attributes: dict[str, Attribute] = {
        "linktrail_version": "1",
        "target_path": 'C:\\"\u00e9',
        "volume_label": "",
        "target_size": 0,
        "score": 0.1,
        "partial_path": True,
        "properties": ["a", "b"],
    }
    times = [("other_times", FileTime(1 << 57))] * 2
    return event_data(Event(LINK, "lnk", attributes, [*times]))


def _hashes_alike(events: Any) -> bool:
    stream = EventDataStream()
    stream.path_spec, stream.md5_hash, stream.yara_match = OSPathSpec(location="a"), "0", ["b"]
    by_plaso = events.CalculateEventValuesHash(_sample(), stream)
    return bool(by_plaso == quick_storage.values_hash(_sample(), stream))


def _serializes_alike(storage_file: Any) -> bool:
    data = _sample()
    data._event_values_hash = "0"
    data.SetEventDataStreamIdentifier(EventDataStream().GetIdentifier())
    return bool(storage_file()._SerializeAttributeContainer(data) == _serialized(data))


_SQLITE = "storage.sqlite.sqlite_file"
_SLOWER = "log2timeline takes a little longer"
_YAML_READERS = (
    "artifacts.reader",
    "plaso.engine.yaml_timeliner_file",
    "plaso.formatters.yaml_formatters_file",
)

SPEED_FIXES = (
    PlasoFix(
        name="hashing values",
        without_it=_SLOWER,
        changes=(
            Passes("containers.events", "CalculateEventValuesHash", test=_hashes_alike),
            Wraps("containers.events", "CalculateEventValuesHash", wrapper=_hash_quickly),
        ),
    ),
    PlasoFix(
        name="serializing",
        without_it=_SLOWER,
        changes=(
            Passes(
                f"{_SQLITE}.SQLiteStorageFile", "_SerializeAttributeContainer", _serializes_alike
            ),
            Wraps(
                f"{_SQLITE}.SQLiteStorageFile", "_SerializeAttributeContainer", _serialize_quickly
            ),
        ),
    ),
    PlasoFix(
        name="compressing",
        without_it=_SLOWER,
        changes=(Redirects(f"plaso.{_SQLITE}", "zlib.compress", _compress_quickly),),
    ),
    PlasoFix(
        name="reading definitions",
        without_it="plaso's commands take about a second longer to start",
        changes=tuple(
            Redirects(module, "yaml.safe_load_all", _load_with_libyaml) for module in _YAML_READERS
        ),
    ),
)
