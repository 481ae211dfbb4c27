"""Timing commands side by side."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from tests.support import BIN, PARSERS, STOCK

CORPUS = os.environ.get("LINKTRAIL_CORPUS")
ROUNDS = 3
QUIET = "--status_view", "none", "--parsers", PARSERS
# A child's peak memory starts at its parent's, so the parent that measures must be small.
MEASURE = """import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
_, status, used = os.wait4(child.pid, 0)
print(time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss * 1024 / 1e6)
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float


def cost(
    program: object, *arguments: object, env: dict[str, str] | None = None, may_warn: bool = False
) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-c", MEASURE, BIN / str(program), *map(str, arguments)]
        environment = {**os.environ, **(env or {})}
        done = subprocess.run(command, cwd=folder, env=environment, stdout=subprocess.PIPE)
    if not (may_warn and done.returncode == 1):
        done.check_returncode()
    return Cost(*map(float, done.stdout.split()))


def timeline(source: Path) -> Cost:
    return cost("linktrail", "timeline", source, "-o", "out.jsonl")


def psteal(image: Path) -> Cost:
    return cost(
        "psteal", *QUIET, "--source", image, "-o", "json_line", "-w", "out.jsonl", env=STOCK
    )


def _print_ratio(name: str, one: float, other: float) -> None:
    print(f"{name}: {one:.2f} s / {other:.2f} s = {one / other:.2f}", flush=True)


def ratio(
    name: str, above: Callable[[], float], below: Callable[[], float], rounds: int = ROUNDS
) -> None:
    """Run the two in turn, so that both meet the same machine, and compare their best times."""
    one, other = map(min, zip(*((above(), below()) for _ in range(rounds)), strict=True))
    _print_ratio(name, one, other)


def wall_and_cpu_ratios(
    name: str, above: Callable[[], Cost], below: Callable[[], Cost], rounds: int = ROUNDS
) -> tuple[Cost, ...]:
    """Do as `ratio` for both clocks from the same runs, and return the costs of `above`."""
    ones, others = zip(*((above(), below()) for _ in range(rounds)), strict=True)
    for clock in ("wall", "cpu"):
        one, other = (min(getattr(each, clock) for each in side) for side in (ones, others))
        _print_ratio(f"{name}, {clock}", one, other)
    return ones


def peak(name: str, used: Cost) -> None:
    print(f"peak memory, {name}: {used.megabytes:.0f} MB, in {used.wall:.0f} s", flush=True)
