"""A fix that does not fit plaso is skipped, and costs nothing else."""

import json
import sys
from types import SimpleNamespace

import pytest
from plaso.filters.event_filter import EventObjectFilter

from linktrail.plugins.activation import FIXES, ZIP_FOLDERS
from linktrail.plugins.patching import Adds, Redirects
from linktrail.timeline.contract import NEW_ATTRIBUTES, STOCK_ATTRIBUTES
from tests.support import SAMPLE, STOCK, Timeline, essence, run

# Loads a stock plaso once, and then activates linktrail in a fork for each internal taken away.
WITHOUT_EACH = """
import json, os, pkgutil, sys
from linktrail.plugins import activation, parsers
from plaso.parsers import manager

for path in sys.argv[1:]:
    owner, _, name = path.rpartition(".")
    holder = pkgutil.resolve_name(owner)
    holder = next((each for each in getattr(holder, "__mro__", ()) if name in vars(each)), holder)
    if not os.fork():
        delattr(holder, name)
        skipped = activation.activate()
        active = manager.ParsersManager._parser_classes["lnk"] is parsers.LinkParser
        print(json.dumps([active, skipped]), flush=True)
        os._exit(0)
    os.wait()
"""
WITHOUT_PINFOS_HELPER = "from plaso.cli import views; del views.CLITableView._WriteRow"
NUMBERS = [
    name for name, kind in (STOCK_ATTRIBUTES | NEW_ATTRIBUTES).items() if kind in (int, float)
]


def internal(change):
    if isinstance(change, Redirects):
        return f"{change.owner}.{change.method.partition('.')[0]}"
    owner = f"plaso.{change.owner}"
    return owner if isinstance(change, Adds) else f"{owner}.{change.method}"


def test_each_internal_costs_only_the_fixes_that_need_it(tmp_path):
    of_plaso = (fix for fix in FIXES if fix is not ZIP_FOLDERS)  # that one is of dfvfs
    internals = sorted({internal(change) for fix in of_plaso for change in fix.changes})
    result = run(sys.executable, "-c", WITHOUT_EACH, *internals, cwd=tmp_path, env=STOCK)
    outcomes = map(json.loads, result.stdout.splitlines())
    for missing, (active, skipped) in zip(internals, outcomes, strict=True):
        lost = [fix for fix in FIXES if missing in map(internal, fix.changes)]
        assert active
        for fix, line in zip(lost, skipped, strict=True):
            assert line.startswith(f"{fix.name}: {fix.without_it} (plaso")


def test_every_fix_fits_the_installed_plaso(linktrail):
    assert "skipped" not in linktrail("info").stdout


def test_info_lists_a_skipped_fix_and_no_event_is_lost(linktrail, tmp_path, sample_rows):
    (tmp_path / "sitecustomize.py").write_text(WITHOUT_PINFOS_HELPER)
    changed = {"PYTHONPATH": str(tmp_path)}
    lines = [line[22:] for line in linktrail("info", env=changed).stdout.splitlines()]
    assert lines[lines.index("active") + 1] == (
        "report layout: pinfo reflows the analysis report, so that its columns do not line up "
        "(plaso's CLITableView._WriteRow is gone)"
    )
    assert essence(Timeline(tmp_path, SAMPLE, env=changed).rows()) == essence(sample_rows)


def matches(where, **values):
    event_filter = EventObjectFilter()
    event_filter.CompileFilter(where)
    return event_filter.Match(None, SimpleNamespace(**values), None, None)


@pytest.mark.parametrize("name", NUMBERS)
def test_a_filter_matches_zero_in_every_numeric_attribute(name):
    zero, one = ({name: value, "linktrail_version": "1.0.0"} for value in (0, 1))
    assert matches(f"{name} == 0", **zero) and matches(f"{name} < 1", **zero)
    assert not matches(f"{name} != 0", **zero) and not matches(f"{name} is not 0", **zero)
    assert not matches(f"{name} == 0", **one)
    assert not matches(f"{name} == 0", linktrail_version="1.0.0")
    assert not matches(f"{name} == 0", **{name: 0})  # another parser's event stays as in stock
