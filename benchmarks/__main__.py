"""Runs the measures that are named, or all. LINKTRAIL_CORPUS adds those on real files."""

import argparse
import tempfile
from pathlib import Path

from benchmarks.actions import actions
from benchmarks.carving import carve
from benchmarks.e01 import e01, e01_larger
from benchmarks.growth import memory, scaling
from benchmarks.journal import journal_against_plaso, journal_growth
from benchmarks.limits import limits
from benchmarks.logs import logs
from benchmarks.peers import command, library, plugin, plugin_workers
from benchmarks.report import report
from benchmarks.status import status
from benchmarks.uses import uses
from benchmarks.workers import workers

MEASURES = {
    each.__name__: each
    for each in (
        *(command, uses, plugin, plugin_workers, library, logs, scaling, memory, limits),
        *(carve, status, e01, e01_larger, report, workers),
        *(actions, journal_against_plaso, journal_growth),
    )
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("measures", nargs="*", help=", ".join(MEASURES))
    with tempfile.TemporaryDirectory() as scratch_name:
        for measure in parser.parse_args().measures or MEASURES:
            MEASURES[measure](Path(scratch_name))
