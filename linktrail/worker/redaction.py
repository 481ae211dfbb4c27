"""Keeping the form's secrets out of what Celery itself tells about a task."""

import logging
import re
from typing import Any

from celery.worker.request import Request

from linktrail.worker.form import SECRETS

_WITHHELD = "[withheld: it may hold a password]"
# Celery prints a message as Python or as JSON, nested and cut short, so that the end of a value
# cannot be found. Everything after a secret's quoted name goes.
_FROM_FIRST_SECRET = re.compile(rf"""(?<=["'])({"|".join(SECRETS)})\\*["'].*""", re.DOTALL)


class RedactedRequest(Request):  # type: ignore[misc]
    """A task's message as events and `celery inspect` show it, without its keyword arguments."""

    kwargsrepr = _WITHHELD

    def info(self, safe: bool = False) -> Any:
        return super().info(safe=True)


def _withhold_secrets(record: logging.LogRecord) -> bool:
    record.msg = _FROM_FIRST_SECRET.sub(_WITHHELD, record.getMessage())
    record.args = ()
    return True


def guard_log(logger: logging.Logger, **_: object) -> None:
    """Celery logs whole messages when it debugs, and when it does not know their task."""
    for handler in logger.handlers:
        handler.addFilter(_withhold_secrets)
