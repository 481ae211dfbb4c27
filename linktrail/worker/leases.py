"""Giving the task of a worker that died to another, however long tasks take.

A task stays in redis until it has ended. Celery hands it out again after a fixed time, which
would have to exceed the longest task. Here that time is short, and a running task renews it.
A worker that was only paused finds that its lease is gone, and drops the task.
"""

import logging
import os
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread
from typing import Any

from celery.bootsteps import StartStopStep
from celery.exceptions import Ignore
from kombu.transport.virtual import Message
from redis import RedisError

SECONDS = float(os.environ.get("LINKTRAIL_LEASE_SECONDS") or 30)
_PAUSE = SECONDS / 6
# A task that has ended must not be handed out again before Celery has told the server.
_SECONDS_TO_REPORT = 3600
_RENEWAL_TIMES = "linktrail_unacked_index"
_LOG = logging.getLogger(__name__)

SETTINGS = {
    "task_acks_late": True,
    "task_reject_on_worker_lost": True,
    "worker_deduplicate_successful_tasks": True,
    # A task that waited in a worker would have nobody to renew its lease.
    "worker_prefetch_multiplier": 1,
    "broker_transport_options": {
        "visibility_timeout": SECONDS,
        # Under the usual keys, our short time would also apply to OpenRelik's other workers.
        "unacked_key": "linktrail_unacked",
        "unacked_index_key": _RENEWAL_TIMES,
        "unacked_mutex_key": "linktrail_unacked_mutex",
        "unacked_mutex_expire": max(round(SECONDS), 1),
    },
}


class Lease:
    """The right to finish a task. One that is called directly has no lease, and always may."""

    def __init__(self, task: Any) -> None:
        self._delivery_tag = (task.request.properties or {}).get("delivery_tag")
        # Celery's backend belongs to a thread, and its client does not.
        self._redis = task.backend.client if self._delivery_tag else None
        self._is_lost = False

    def _renew(self, extra_seconds: float = 0) -> bool:
        """Return whether redis answered."""
        if not self._redis:
            return True
        try:
            with self._redis.pipeline() as transaction:
                renewal = {self._delivery_tag: time.time() + extra_seconds}
                transaction.zadd(_RENEWAL_TIMES, renewal, xx=True)
                *_, renewed = transaction.zscore(_RENEWAL_TIMES, self._delivery_tag).execute()
        except RedisError as error:
            _LOG.warning("cannot renew a task's lease: %s", error)
            return False
        self._is_lost |= renewed is None
        return True

    def renew_until(self, ended: Event) -> None:
        while not ended.wait(_PAUSE):
            self._renew()

    def leave_if_lost(self) -> None:
        """Celery sends no event for an ignored task, and OpenRelik stores results at an event."""
        if self._is_lost:
            raise Ignore("its lease has run out, so it is left to another worker")

    def confirm(self, extra_seconds: float = 0) -> None:
        """Go on only if no other worker has been given the task."""
        while not self._renew(extra_seconds):
            time.sleep(_PAUSE)
        self.leave_if_lost()


@contextmanager
def held(task: Any) -> Iterator[Lease]:
    """Keep other workers from taking the task. If one has, its result or failure counts alone."""
    lease, ended = Lease(task), Event()
    renewer = Thread(target=lease.renew_until, args=(ended,), daemon=True)

    def end() -> None:
        ended.set()
        renewer.join()
        lease.confirm(_SECONDS_TO_REPORT)

    lease.confirm()
    renewer.start()
    try:
        yield lease
    except Exception:
        end()
        raise
    else:
        end()
    finally:
        ended.set()  # also when the worker is shut down, and the task goes back


class _Delivery(Message):  # type: ignore[misc]
    """kombu would give every delivery of a task one tag, and so two workers one lease."""

    def __init__(self, payload: dict[str, Any], **options: Any) -> None:
        payload["properties"]["delivery_tag"] = str(uuid.uuid4())
        super().__init__(payload, **options)


class Reclaimer(StartStopStep):  # type: ignore[misc]
    """Puts tasks whose lease has run out back on the queue. Celery looks only every 100 s."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    _repetition: Any = None

    def start(self, consumer: Any) -> None:
        channel = consumer.task_consumer.channel
        channel.Message = _Delivery
        self._repetition = consumer.timer.call_repeatedly(
            _PAUSE, channel.qos.restore_visible, kwargs={"interval": 1}
        )

    def stop(self, consumer: Any) -> None:
        if self._repetition:
            self._repetition.cancel()

    shutdown = stop
