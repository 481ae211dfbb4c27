"""Which tests run on Windows. Most of the others make their inputs with Debian's tools."""

import sys
from pathlib import Path

TESTS = Path(__file__).parent / "tests"
ON_WINDOWS = [
    TESTS / name
    for name in (
        "cli/test_dates.py",
        "cli/test_lookups.py",
        "cli/test_show_and_extract.py",
        "cli/test_timeline.py",
        "formats",
        "windows",
    )
]
# They need Linux's signals, terminals, shell, file names or messages, or plaso's worker processes.
NOT_ON_WINDOWS = (
    "test_a_closed_pipe_ends_the_run_quietly",
    "test_a_failure_names_its_cause_and_leaves_nothing[arguments0",
    "test_a_fault_in_one_file_does_not_stop_the_run",
    "test_an_interrupted_run_leaves_nothing",
    "test_evidence_cannot_send_control_sequences",
    "test_progress_is_shown_on_a_terminal",
    "test_the_rows_are_psorts_and_sorted",
)


def pytest_ignore_collect(collection_path):
    if sys.platform != "win32":
        return collection_path.is_relative_to(TESTS / "windows") or None
    is_wanted = any(
        collection_path.is_relative_to(each) or each.is_relative_to(collection_path)
        for each in ON_WINDOWS
    )
    return None if is_wanted else True


def pytest_collection_modifyitems(config, items):
    if sys.platform == "win32":
        left_out = [item for item in items if item.name.startswith(NOT_ON_WINDOWS)]
        config.hook.pytest_deselected(items=left_out)
        items[:] = [item for item in items if item not in left_out]
