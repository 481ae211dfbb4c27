"""Knowing a collected table or journal among the files of a source."""

import re
from contextlib import suppress

from linktrail.collectors.mft.drives import is_journal_name, is_table_name
from linktrail.collectors.provenance import Provenances, Surroundings
from linktrail.files.trees.tree import Node

_FIRST_RECORD = re.compile(rb"FILE[\x2a\x30]\0[\x03\x05\x09]\0")
_HEAD_SIZE = 8


def has_likely_name(name: str) -> bool:
    return is_table_name(name) or is_journal_name(name) or name[-3:].lower() == "mft"


def may_be_collected(file: Node, around: Surroundings, provenances: Provenances) -> bool:
    """A table on a suspect's volume is that volume's own, or of no known one."""
    if not around.is_volume:
        return True
    return len(file.path) > 1 and provenances.is_collected(file, around)


def is_table(file: Node) -> bool:
    """Under another name than its own, it must begin with a record."""
    if is_table_name(file.name):
        return True
    with suppress(Exception), file.open() as content:  # its reader says why it cannot be read
        return bool(_FIRST_RECORD.match(content.read(_HEAD_SIZE)))
    return False
