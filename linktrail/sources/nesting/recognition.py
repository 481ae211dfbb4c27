"""What kind of container a file is, by its first bytes and, if they are lost, by its name."""

import re
from enum import Enum

from linktrail.archives import kinds
from linktrail.errors import Failure
from linktrail.files.selection import has_container_name
from linktrail.images import image_kinds

_COMPRESSED = re.compile(r"\.(gz|bz2|xz|zst)$", re.IGNORECASE)
_ENCRYPTED = re.compile(r"\.(enc|p7b|gpg|pgp|age|aes)$", re.IGNORECASE)
_LATER_SEGMENT = re.compile(r"\.ex?[0-9]{2}$", re.IGNORECASE)
# Other files than disk images have these names too: memory, photographs, rotated logs.
_DOUBTFUL_IMAGE = re.compile(r"\.(raw|img|[0-9]+)$", re.IGNORECASE)
_BORROWED_NAMES = ("._", "$I")  # by macOS and the recycle bin, for data about the file


class Other(Enum):
    IMAGE = 1
    LATER_SEGMENT = 2  # which is read through the first
    NO_CONTAINER = 3


def is_named_as_container(name: str) -> bool:
    if name.startswith(_BORROWED_NAMES):
        return False
    inner = _COMPRESSED.sub("", _ENCRYPTED.sub("", name))
    return has_container_name(inner) or image_kinds.has_image_name(inner)


def is_surely_named_as_container(name: str) -> bool:
    return is_named_as_container(name) and not _DOUBTFUL_IMAGE.search(name)


def may_be_container(name: str) -> bool:
    """Whether a file's first bytes are worth a look. An upload may have lost its extension."""
    is_doubtful = "." not in name or _LATER_SEGMENT.search(name) or _ENCRYPTED.search(name)
    return bool(is_doubtful) or is_named_as_container(name)


def kind_by_bytes(name: str, head: bytes) -> kinds.Kind | Other:
    """Raise Failure, with what to do, for a container that is not read."""
    if why := image_kinds.unreadable_kind(name, head) or kinds.unreadable_archive(head):
        raise Failure(why)
    if kind := kinds.archive_kind(head):
        return kind
    return Other.IMAGE if image_kinds.is_image(name, head, tail=b"") else Other.NO_CONTAINER


def kind_by_name(name: str, head: bytes) -> kinds.Kind | Other | None:
    """Return what to try a file as whose first bytes tell nothing."""
    if not is_surely_named_as_container(name):
        return None
    if not head:
        raise Failure("it is empty")
    if _ENCRYPTED.search(name):
        raise Failure("by its name it is encrypted: decrypt it, and give the result")
    if name.lower().endswith(".zip"):  # whose directory is at its end
        return kinds.ZIP
    if image_kinds.has_image_name(name):  # which may be known by a trailer
        return Other.IMAGE
    raise Failure("it is not the archive that its name says, or its start is damaged")
