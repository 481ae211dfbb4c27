"""What a task hands back to OpenRelik: files, a summary, and the inputs that it could not read."""

import os
import secrets
import textwrap
import uuid
from collections.abc import Iterable
from typing import Any

from openrelik_worker_common.file_utils import OutputFile
from openrelik_worker_common.reporting import Priority, Report
from openrelik_worker_common.task_utils import create_task_result

from linktrail.cli import statuses
from linktrail.printable import counted, escape
from linktrail.version import VERSION
from linktrail.worker.command import Outcome
from linktrail.worker.jobs import Job
from linktrail.worker.leases import Lease


class Results:
    def __init__(self, job: Job, lease: Lease) -> None:
        self._job, self._lease = job, lease
        self._logs: list[dict[str, Any]] = []
        self._summary_lines: list[str] = []
        self._command_line: str | None = None
        self._with_warnings = 0
        self.outputs: list[dict[str, Any]] = []
        self.unread = list(job.unread_earlier)

    def add_output(
        self, name: str, content: Iterable[bytes], data_type: str, source_file_id: Any = None
    ) -> None:
        self.outputs.append(self._publish(name, content, data_type, source_file_id))

    def add_outcome(self, name: str, outcome: Outcome) -> None:
        """Keep what the command said about an input."""
        self._command_line = outcome.command_line
        log = (f"{line}\n".encode() for line in outcome.messages)
        self._logs.append(self._publish(f"{name}.log", log, "linktrail:log"))
        if outcome.output:
            self._summary_lines.append(": ".join([name, *outcome.messages[-1:]]))
            self._with_warnings += outcome.status == statuses.WARNINGS
        else:
            self.unread.append({"name": name, "cause": outcome.cause.removeprefix(f"{name}: ")})

    def add_remark(self, text: str) -> None:
        self._summary_lines.append(text)

    def _publish(
        self, name: str, content: Iterable[bytes], data_type: str, source_file_id: Any = None
    ) -> dict[str, Any]:
        """Write a file whole. Each attempt at a task gives it the same UUID, so none doubles it."""
        number = len(self.outputs) + len(self._logs)
        identity = uuid.uuid5(uuid.NAMESPACE_OID, f"{self._job.identifier} {number} {name!r}").hex
        extension = os.path.splitext(name)[1]
        folder = self._job.output_folder
        self._lease.confirm()
        for left_over in folder.glob(f".{identity}.*.unfinished"):
            left_over.unlink(missing_ok=True)
        unfinished = folder / f".{identity}.{secrets.token_hex(4)}.unfinished"
        try:
            with unfinished.open("xb") as file:
                file.writelines(content)
            path = unfinished.replace(folder / f"{identity}{extension}")
        finally:
            unfinished.unlink(missing_ok=True)
        published = OutputFile(
            uuid=identity,
            output_path=str(path),
            display_name=name,
            extension=extension,
            data_type=data_type,
            source_file_id=source_file_id,
        )
        return dict(published.to_dict())

    def withdraw_logs(self) -> None:
        """Remove the logs of a task that fails, since OpenRelik would never learn of them."""
        self._lease.confirm()
        for log in self._logs:
            os.unlink(log["path"])

    @property
    def failures(self) -> list[str]:
        return [escape(f"{each['name']}: {each['cause']}") for each in self.unread]

    def _task_report(self) -> dict[str, Any]:
        report = Report("linktrail")
        report.summary = (
            f"{counted(len(self.outputs), 'file')} written, "
            f"{self._with_warnings:,} with warnings; "
            f"{counted(len(self.unread), 'input')} not read"
        )
        report.priority = Priority.MEDIUM if self.unread or self._with_warnings else Priority.INFO
        # Indented, this is a block of code that no text from evidence can end, as it could a fence.
        lines = "\n".join([*self.failures, *map(escape, self._summary_lines)])
        report.add_section().content.append(textwrap.indent(lines, "    "))
        return dict(report.to_dict())

    def encoded(self) -> str:
        return str(
            create_task_result(
                output_files=self.outputs,
                workflow_id=self._job.workflow_id,
                task_files=self._logs,
                command=self._command_line,
                meta={"linktrail_version": VERSION, "unread_inputs": self.unread},
                task_report=self._task_report(),
            )
        )
