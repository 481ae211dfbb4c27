"""`timeline --distinct` on a timeline of a million uses."""

import json
import random
from collections.abc import Iterator
from pathlib import Path

from benchmarks.data import RECENT
from benchmarks.measuring import Cost, cost, peak
from linktrail.timeline.events import ENTRY, LINK
from linktrail.version import VERSION
from tests.builder.basics import app_id, microseconds

_USES_OF_AN_ACTION = 5
_ACTIONS_OF_A_PROFILE = 500
_WORD, _QUICK_ACCESS, _EXPLORER = (
    app_id(f"Microsoft.{name}")
    for name in ("Office.WINWORD.EXE.15", "Windows.Explorer_RecentFiles", "Windows.Explorer")
)
_START = microseconds("2026-01-01 00:00:00")


def _uses(number: int) -> Iterator[dict[str, object]]:
    """An action begins every second, so that grouping never meets a pause."""
    profile, in_profile = divmod(number, _ACTIONS_OF_A_PROFILE)
    user, host, folder = f"user{profile % 4}", f"WS-{profile // 4}", rf"C:\Work\project {number}"
    file, recent = rf"{folder}\report {number}.docx", f"NTFS:/Users/{user}/{RECENT}"
    shared = {"evidence_source": f"{host}.E01 p1", "source_host": host, "user_profile": user}
    shared |= {"use_evidence": "used", "time_source": "file_system", "linktrail_version": VERSION}
    of_file = {"target_path": file, "droid_file_identifier": f"{number + 1:032x}"}
    of_folder = {"target_path": folder}
    records = [(None, of_file), (None, of_folder)]
    records += [(_WORD, of_file), (_QUICK_ACCESS, of_file), (_EXPLORER, of_folder)]
    for step, (program, target) in enumerate(records):
        row = {**shared, **target, "timestamp": _START + number * 1_000_000 + step * 400_000}
        if program:
            name = f"AutomaticDestinations/{program}.automaticDestinations-ms"
            row |= {"application_identifier": program, "entry_number": in_profile + 1}
            row |= {"data_type": ENTRY, "timestamp_desc": "Content Modification Time"}
        else:
            name = target["target_path"].rpartition("\\")[2] + ".lnk"
            row |= {"data_type": LINK, "timestamp_desc": "Latest Use Time", "found_in": "recent"}
        yield row | {"display_name": f"{recent}/{name}".replace("/", "\\")}


def _grouping(scratch: Path, use_count: int) -> Cost:
    source, output = scratch / f"uses{use_count}.jsonl", scratch / f"actions{use_count}.csv"
    action_count = use_count // _USES_OF_AN_ACTION
    with source.open("w") as file:
        for number in random.Random(0).sample(range(action_count), action_count):
            file.writelines(json.dumps(row) + "\n" for row in _uses(number))
    used = cost("linktrail", "timeline", source, "--uses", "--distinct", "-o", output)
    with output.open() as lines:
        whole = sum(line.endswith(f",{_USES_OF_AN_ACTION}\n") for line in lines)
    assert whole == action_count, f"{whole:,} actions have all their records"
    source.unlink()
    peak(f"{use_count:,} uses into {action_count:,} actions", used)
    return used


def actions(scratch: Path) -> None:
    few, many = _grouping(scratch, 100_000), _grouping(scratch, 1_000_000)
    seconds = f"{many.cpu:.1f} s / {few.cpu:.1f} s"
    print(f"1,000,000 / 100,000 uses, CPU: {seconds} = {many.cpu / few.cpu:.2f}", flush=True)
