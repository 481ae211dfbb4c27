"""`timeline --uses` against an earlier release, on a folder of real jump lists."""

import os
import shutil
import statistics
import subprocess
import sys
import tarfile
from pathlib import Path

from benchmarks.measuring import CORPUS, cost
from tests.support import ROOT

_RELEASE, _COMMIT = "1.1.0", "843b3da"
_PROFILES, _ROUNDS = 72, 5


def _real_lists(folder: Path, corpus: Path) -> Path:
    lists = sorted(path for path in corpus.rglob("*") if "destinations-ms" in path.name.lower())
    for profile in range(_PROFILES):
        for number, path in enumerate(lists):
            place = folder / f"Users/u{profile}/Recent/{number}"
            place.mkdir(parents=True)
            shutil.copyfile(path, place / path.name)
    return folder


def _earlier_release(folder: Path) -> Path:
    """Unpack it from the history, to run with the libraries of this environment."""
    archive = folder.with_suffix(".tar")
    subprocess.run(["git", "-C", ROOT, "archive", "-o", archive, _COMMIT], check=True)
    with tarfile.open(archive) as members:
        members.extractall(folder, filter="data")
    subprocess.run([sys.executable, "-m", "compileall", "-q", folder], check=True)
    return folder


def uses(scratch: Path) -> None:
    if not CORPUS:
        print("uses: skipped, since LINKTRAIL_CORPUS is not set")
        return
    lists = _real_lists(scratch / "lists", Path(CORPUS))
    earlier = {"PYTHONPATH": os.fspath(_earlier_release(scratch / "earlier"))}
    command = sys.executable, "-m", "linktrail", "timeline", lists, "--uses", "-o", "uses.csv"
    ratios = [cost(*command, env=earlier).cpu / cost(*command).cpu for _ in range(_ROUNDS)]
    each = ", ".join(f"{ratio:.2f}" for ratio in ratios)
    print(f"{_RELEASE} / this, --uses, CPU: median {statistics.median(ratios):.2f} of {each}")
