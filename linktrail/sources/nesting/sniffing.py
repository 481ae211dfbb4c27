"""A look at an entry's first bytes, to decide how it is read."""

import zipfile
from contextlib import suppress

from linktrail.archives.archive import Archive
from linktrail.archives.kinds import ZIP, Kind
from linktrail.errors import Failure
from linktrail.evidence.reader import TolerantReader
from linktrail.evidence.reading import identify
from linktrail.evidence.recognition import HEAD_SIZE
from linktrail.files.listener import Listener
from linktrail.files.selection import is_likely_name
from linktrail.files.trees.streams import size_of
from linktrail.images import image_kinds
from linktrail.sources.nesting import recognition, unpacking
from linktrail.sources.nesting.entry import Entry
from linktrail.sources.nesting.recognition import Other

_CARVE = "`linktrail carve` searches any bytes"


def _head(entry: Entry) -> bytes:
    with entry.node.open() as file:
        return file.read(HEAD_SIZE)


def is_evidence(entry: Entry) -> bool:
    """Whether a file is a shortcut or a jump list, as far as it can be opened."""
    with suppress(Exception):  # whoever reads it says why it cannot be
        file, size = entry.opener()
        try:
            return bool(identify(TolerantReader(file, size), entry.node.name)[0])
        finally:
            if hasattr(file, "close"):
                file.close()
    return False


def _is_later_segment(entry: Entry) -> bool:
    is_named_so = image_kinds.is_later_segment(entry.node.name, entry.node.parent.names())
    return is_named_so and not is_evidence(entry)


def would_be_opened(entry: Entry) -> bool:
    """Whether a file is a container. Its bytes are looked at only if its name leaves a doubt."""
    name = entry.node.name
    if not recognition.is_named_as_container(name):
        return False
    if name.lower().endswith((".vmdk", ".001")) and _is_later_segment(entry):
        return False
    if recognition.is_surely_named_as_container(name):
        return True
    try:
        return recognition.kind_by_bytes(name, _head(entry)) is not Other.NO_CONTAINER
    except Exception:  # it is of a kind that is not read, or cannot be told
        return True


def _kind_of_source(entry: Entry, raw: bool) -> Kind | Other:
    """What is nothing else is tried as an image."""
    name, head = entry.node.name, _head(entry)
    kind = recognition.kind_by_bytes(name, head)
    if kind is ZIP and raw and not zipfile.is_zipfile(entry.chain):
        return Other.NO_CONTAINER  # any bytes can start as a ZIP archive does
    if isinstance(kind, Kind):
        return kind
    if is_evidence(entry) or (not head and is_likely_name(name)):
        return Other.NO_CONTAINER
    return Other.IMAGE if raw else recognition.kind_by_name(name, head) or Other.IMAGE


def _kind_to_carve(entry: Entry) -> Other:
    """The bytes of an image without a signature are its disk's, unless it is split."""
    return Other.IMAGE if len(unpacking.parts(entry.node)) > 1 else Other.NO_CONTAINER


def _is_damaged_disk(entry: Entry) -> bool:
    """The end of a member is not looked at, since all of it would have to be unpacked."""
    with entry.node.open() as file:
        head, tail = file.read(image_kinds.LONG_HEAD_SIZE), b""
        if not isinstance(entry.node.tree, Archive):
            file.seek(max(size_of(file) - image_kinds.TAIL_SIZE, 0))
            tail = file.read(image_kinds.TAIL_SIZE)
    return image_kinds.is_damaged_disk(head, tail)


def _kind_of_promising(entry: Entry, raw: bool, listener: Listener) -> Kind | Other:
    """For a file that is expected to be a container. If it is none, that is said."""
    name, head = entry.node.name, _head(entry)
    kind = recognition.kind_by_bytes(name, head)
    if kind is not Other.NO_CONTAINER or is_evidence(entry):
        return kind
    if raw:
        return _kind_to_carve(entry)
    if by_name := recognition.kind_by_name(name, head):
        return by_name
    if image_kinds.has_image_name(name) and _is_damaged_disk(entry):
        return Other.IMAGE
    if recognition.is_named_as_container(name):
        listener.note(f"note: {entry.chain} is no disk image of a known kind; {_CARVE}")
    elif entry.is_given:
        raise Failure(f"it is no archive, image, shortcut or jump list; {_CARVE}")
    return Other.NO_CONTAINER


def kind_of(entry: Entry, raw: bool, listener: Listener) -> Kind | Other:
    """Raise Failure, with what to do, for a container that is not read."""
    if entry.is_given and entry.local_path:
        return _kind_of_source(entry, raw)
    if _is_later_segment(entry):
        return Other.LATER_SEGMENT
    if entry.is_given or recognition.is_named_as_container(entry.node.name):
        return _kind_of_promising(entry, raw, listener)
    try:
        head = _head(entry)
    except Exception:  # if it is wanted as a file, its reader says why it cannot be read
        return Other.NO_CONTAINER
    return recognition.kind_by_bytes(entry.node.name, head)
