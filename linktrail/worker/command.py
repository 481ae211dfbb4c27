"""Running the command in a process of its own, so that no input can bring a worker down."""

import os
import re
import shlex
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from linktrail.cli import statuses
from linktrail.worker.form import Choices
from linktrail.worker.jobs import InputFile
from linktrail.worker.staging import Staged, stage

# -P keeps Python from importing an input file that is named like a module.
_LINKTRAIL = sys.executable, "-P", "-m", "linktrail"
_MOST_ATTEMPTS = 2
_COMPLAINT = re.compile(r"(?:warning|linktrail(?: \w+: error)?): (.*)")
_LINES_OF_A_CAUSE = 3


class Outcome(NamedTuple):
    command_line: str
    status: int
    messages: list[str]  # the command's standard error
    output: Path | None  # None after a failure

    @property
    def cause(self) -> str:
        """Why the command failed."""
        if self.status < 0:
            name = signal.strsignal(-self.status)
            return f"the command ended by a signal ({name}), as when memory runs out"
        complaints = [match[1] for match in map(_COMPLAINT.fullmatch, self.messages) if match]
        return "; ".join(complaints[-_LINES_OF_A_CAUSE:] or self.messages[-1:])


class Workplace:
    """A task's inputs under their own names, and room for the command's files."""

    def __init__(self, scratch: Path, inputs: Sequence[InputFile], choices: Choices) -> None:
        self._scratch = scratch
        self._evidence = scratch / "evidence"
        self._choices = choices
        self.inputs = stage(inputs, self._evidence)

    def run(self, command: str, inputs: Sequence[Staged], file_type: str) -> Outcome:
        """Run it again if something killed it. Its output is there until the next run."""
        output = self._scratch / f"output.{file_type}"
        output.unlink(missing_ok=True)
        options = [command, *self._choices.options]
        sources = [each.source for each in inputs]
        for _ in range(_MOST_ATTEMPTS):
            ended = self._execute([*options, "--force", f"--output={output}", "--", *sources])
            if ended.returncode >= 0 and ended.returncode != statuses.INTERRUPTED:
                break
        is_done = ended.returncode in (statuses.CLEAN, statuses.WARNINGS) and output.exists()
        return Outcome(
            command_line=shlex.join(["linktrail", *options]),
            status=ended.returncode,
            messages=ended.stderr.replace(str(self._evidence), "").splitlines(),
            output=output if is_done else None,
        )

    def _execute(self, arguments: Sequence[str]) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            [*_LINKTRAIL, *arguments],
            cwd=self._evidence,
            env={**os.environ, **self._choices.secret_environment, "TMPDIR": str(self._scratch)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            errors="backslashreplace",
            check=False,
        )

    def lines(self, output: Path) -> Iterator[bytes]:
        """Yield an output without the staging folder, which a loose shortcut's rows would cite."""
        staging_folder = os.fsencode(self._evidence)
        with output.open("rb") as file:
            for line in file:
                yield line.replace(staging_folder, b"")
