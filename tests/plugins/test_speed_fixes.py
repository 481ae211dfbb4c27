"""The quick ways give what plaso's own give, and are not used where plaso has changed."""

import inspect
import io
import zlib

import pytest
import yaml
from dfvfs.path.os_path_spec import OSPathSpec
from hypothesis import example, given
from hypothesis import strategies as st
from plaso.containers import events
from plaso.formatters import yaml_formatters_file
from plaso.storage.sqlite.sqlite_file import SQLiteStorageFile

from linktrail.output.rows import time_descriptions
from linktrail.plugins import quick_storage
from linktrail.plugins.patching import Passes, UnexpectedPlaso
from linktrail.plugins.producing import event_data
from linktrail.plugins.speed_fixes import SPEED_FIXES
from linktrail.timeline.contract import NEW_ATTRIBUTES, STOCK_ATTRIBUTES
from linktrail.timeline.meanings import by_meaning
from tests.builder.lists import automatic, entry_for
from tests.support import AUTOMATIC, Read
from tests.timeline.test_uses import cloud_entry

LIST = automatic([cloud_entry(), entry_for(2, r"C:\Work\plän.txt", used=0)], version=6)


def assert_stored_as_by_plaso(found):
    stream = events.EventDataStream()
    stream.path_spec, stream.sha256_hash = OSPathSpec(location="/a"), "0" * 64
    plasos_hash = inspect.unwrap(events.CalculateEventValuesHash)
    plasos_json = inspect.unwrap(SQLiteStorageFile._SerializeAttributeContainer)
    storage, serialized = SQLiteStorageFile(), quick_storage.Serializer()
    parts = [event_data(part) for event in found for part in by_meaning(event)]
    assert len(parts) > len(found)
    for data in parts:
        for of_file in (None, stream):
            assert quick_storage.values_hash(data, of_file) == plasos_hash(data, of_file)
        data._event_values_hash = plasos_hash(data, stream)
        data.SetEventDataStreamIdentifier(stream.GetIdentifier())
        text = plasos_json(storage, data)
        assert serialized(data) == zlib.decompress(quick_storage.compress(text)) == text


def test_each_kind_of_event_is_hashed_and_serialized_as_by_plaso():
    assert_stored_as_by_plaso(Read(LIST, AUTOMATIC).events)


def test_so_are_the_events_of_real_files(corpus):
    files = [path for path in sorted(corpus.rglob("*")) if path.is_file()][::5]
    assert_stored_as_by_plaso(
        [event for path in files for event in Read(path.read_bytes(), path.name).events]
    )


def test_only_the_names_of_times_end_as_the_quick_hash_takes_them_to():
    times = {name for of_type in time_descriptions().values() for name in of_type}
    names = {*times, *STOCK_ATTRIBUTES, *NEW_ATTRIBUTES}
    assert {name for name in names if name.endswith(("_time", "_times"))} == times


@given(st.lists(st.binary(max_size=300) | st.sampled_from([b'"', b'_time": '])).map(b"".join))
@example(b'"a_time": ' + bytes(70_000))
def test_zlib_reads_back_whatever_is_compressed(data):
    assert zlib.decompress(quick_storage.compress(data)) == data


@pytest.mark.parametrize(
    ("owner", "method"),
    [(events, "CalculateEventValuesHash"), (SQLiteStorageFile, "_SerializeAttributeContainer")],
)
def test_a_plaso_that_gives_something_else_keeps_its_own_way(monkeypatch, owner, method):
    changes = (change for fix in SPEED_FIXES for change in fix.changes)
    (guard,) = (each for each in changes if isinstance(each, Passes) and each.method == method)
    guard.check()
    monkeypatch.setattr(owner, method, lambda *_: "something else")
    with pytest.raises(UnexpectedPlaso, match="has changed"):
        guard.check()


def test_definitions_that_only_libyaml_refuses_are_still_read():
    import plaso.parsers  # noqa: F401  activates the plugin

    text = 'a: "\\ud800"'
    with pytest.raises(yaml.YAMLError):
        yaml.load(text, yaml.CSafeLoader)
    assert yaml_formatters_file.yaml is not yaml
    assert [*yaml_formatters_file.yaml.safe_load_all(io.StringIO(text))] == [{"a": "\ud800"}]
