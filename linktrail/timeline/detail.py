"""How much of a file's events is wanted. What an output would throw away is not built."""

from enum import Enum


class Detail(Enum):
    ALL = "every event"
    RECORDS = "the events of links and entries, without shell items, object IDs or property times"
    USES = "of links and entries, only what tells who used what, where and when"
