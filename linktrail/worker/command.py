"""Running the command in a process of its own, so that no input can bring a worker down."""

import os
import re
import shlex
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from linktrail.cli import statuses
from linktrail.cli.progress import PROGRESS_FILE
from linktrail.errors import Failure
from linktrail.worker.form import Choices
from linktrail.worker.jobs import InputFile
from linktrail.worker.staging import Staged, stage

# -P keeps Python from importing an input file that is named like a module.
_LINKTRAIL = sys.executable, "-P", "-m", "linktrail"
_MOST_ATTEMPTS = 2
_SECONDS_BETWEEN_TICKS = 1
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

    def __init__(
        self,
        scratch: Path,
        inputs: Sequence[InputFile],
        choices: Choices,
        tick: Callable[[str], None],
    ) -> None:
        """`tick` gets the line of progress. If it raises, the command is ended."""
        self._tick = tick
        self._scratch = scratch
        self._evidence = scratch / "evidence"
        self._choices = choices
        self.inputs = stage(inputs, self._evidence)

    def take_input(self, name: str) -> Staged:
        """Return the input of this name, which is then no longer among the others."""
        found = next((each for each in self.inputs if each.name == name), None)
        if not found:
            raise Failure(f"no input file is named {name}")
        self.inputs.remove(found)
        return found

    def run(self, command: str, inputs: Sequence[Staged], file_type: str, *more: str) -> Outcome:
        """Run it again if something killed it. Its output is there until the next run."""
        output = self._scratch / f"output.{file_type}"
        output.unlink(missing_ok=True)
        options = [command, *self._choices.options, *more]
        sources = [each.source for each in inputs]
        for _ in range(_MOST_ATTEMPTS):
            status, messages = self._execute(
                [*options, "--force", f"--output={output}", "--", *sources]
            )
            if status >= 0 and status != statuses.INTERRUPTED:
                break
        is_done = status in (statuses.CLEAN, statuses.WARNINGS) and output.exists()
        return Outcome(
            command_line=shlex.join(["linktrail", *options]),
            status=status,
            messages=messages.replace(str(self._evidence), "").splitlines(),
            output=output if is_done else None,
        )

    def _execute(self, arguments: Sequence[str]) -> tuple[int, str]:
        """Return the exit status and standard error."""
        progress_file = self._scratch / "progress"
        progress_file.write_text("starting")
        own_files = {"TMPDIR": str(self._scratch), PROGRESS_FILE: str(progress_file)}
        with subprocess.Popen(
            [*_LINKTRAIL, *arguments],
            cwd=self._evidence,
            env={**os.environ, **self._choices.secret_environment, **own_files},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="backslashreplace",
        ) as process:
            try:
                messages = self._wait(process, progress_file)
            finally:
                process.kill()
        return process.returncode, messages

    def _wait(self, process: subprocess.Popen[str], progress_file: Path) -> str:
        while True:
            try:
                return process.communicate(timeout=_SECONDS_BETWEEN_TICKS)[1]
            except subprocess.TimeoutExpired:
                self._tick(progress_file.read_text("utf-8") or "working")  # empty as it is written

    def lines(self, output: Path) -> Iterator[bytes]:
        """Yield an output without the staging folder, which a loose shortcut's rows would cite."""
        staging_folder = os.fsencode(self._evidence)
        with output.open("rb") as file:
            for line in file:
                yield line.replace(staging_folder, b"")
