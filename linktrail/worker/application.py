"""The Celery application, and its tasks as OpenRelik calls them."""

import os
from collections.abc import Callable, Sequence
from typing import Any

from celery import Celery, signals

from linktrail.worker import form, leases, redaction, tasks
from linktrail.worker.attempt import Attempt
from linktrail.worker.jobs import Job, read_job

# OpenRelik sends a task to the queue that the first part of its name names.
QUEUE = "openrelik-worker-linktrail"
_REDIS_URL = os.environ.get("REDIS_URL") or "redis://localhost:6379/0"

celery = Celery("linktrail", broker=_REDIS_URL, backend=_REDIS_URL)
celery.conf.update(task_default_queue=QUEUE, **leases.SETTINGS)
celery.steps["consumer"].add(leases.Reclaimer)
signals.after_setup_logger.connect(redaction.guard_log)


def _register(
    work: Callable[[Job, Attempt], str], title: str, description: str, fields: Sequence[form.Field]
) -> None:
    def run(
        task: Any,
        pipe_result: str | list[str] | None = None,
        input_files: list[dict[str, Any]] | None = None,
        output_path: str | None = None,
        workflow_id: Any = None,
        task_config: dict[str, Any] | None = None,
    ) -> str:
        with leases.held(task) as lease:
            job = read_job(
                task_id=task.request.id,
                pipe_result=pipe_result,
                input_files=input_files,
                output_path=output_path,
                workflow_id=workflow_id,
                choices=form.read_choices(fields, task_config or {}),
            )
            return work(job, Attempt(task, lease))

    celery.task(
        run,
        name=f"{QUEUE}.tasks.{work.__name__}",
        bind=True,
        shared=False,
        Request=redaction.RedactedRequest,
        throws=(tasks.NothingRead,),  # its message says all, so the log needs no traceback
        metadata={
            "display_name": title,
            "description": description,
            "task_config": [field.for_openrelik() for field in fields],
        },
    )


_register(
    tasks.timeline,
    title="linktrail timeline",
    description="Make a timeline of the shortcuts and jump lists in each image or collection.",
    fields=form.TIMELINE,
)
_register(
    tasks.report,
    title="linktrail report",
    description="Make one report from many timelines. Download the page to open it.",
    fields=form.REPORT,
)
