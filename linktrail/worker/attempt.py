"""One worker's run of a task: its lease, and the progress that OpenRelik shows."""

import time
from contextlib import suppress
from typing import Any

from linktrail.worker.leases import Lease

_SECONDS_BETWEEN_EVENTS = 3


class Attempt:
    def __init__(self, task: Any, lease: Lease) -> None:
        self.lease = lease
        self._task = task
        self._step: dict[str, str] = {}
        self._due = 0.0

    def begin_step(self, **step: str) -> None:
        """Name what is read from now on."""
        self._step = step
        self.tick("starting")

    def tick(self, status: str) -> None:
        """Called often while the command runs. Raises if the task is now another worker's."""
        self.lease.leave_if_lost()
        if self._task.request.called_directly or time.monotonic() < self._due:
            return
        self._due = time.monotonic() + _SECONDS_BETWEEN_EVENTS
        with suppress(Exception):  # whatever the broker raises, the work is worth more
            data = {**self._step, "status": status}
            self._task.send_event("task-progress", data=data, retry=False)
