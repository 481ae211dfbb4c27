"""The files of every SOURCE: a file, a folder, an archive or an image."""

import os
import pathlib
from collections.abc import Iterator, Sequence

from linktrail.errors import Failure
from linktrail.files.listener import Listener
from linktrail.files.options import Options
from linktrail.files.selection import Listed
from linktrail.files.trees.local import LocalTree
from linktrail.images import image_kinds, library_paths
from linktrail.sources.nesting.folders import local_entry, note_placeholder
from linktrail.sources.nesting.placeholders import is_placeholder
from linktrail.sources.nesting.sniffing import is_evidence
from linktrail.sources.nesting.walk import EnteringImage, LeavingImage, Step, Walk


def _without_later_segments(sources: Sequence[str]) -> Iterator[str]:
    """A shell expands `disk.E0*` to every segment, and the first one leads to the others."""
    given = {*map(os.path.abspath, sources)}
    for path in sources:
        is_later = os.path.isfile(path) and image_kinds.is_later_segment(
            os.path.abspath(path), given
        )
        if not is_later or is_evidence(local_entry(LocalTree(), path)):
            yield path


def _is_pipe(path: str) -> bool:
    return os.path.exists(path) and (pathlib.Path(path).is_fifo() or pathlib.Path(path).is_socket())


def _steps(path: str, walk: Walk, listener: Listener) -> Iterator[Step]:
    if os.path.isdir(path):
        yield from walk.folder(path)
    elif is_placeholder(path):
        note_placeholder(path, listener)
    elif _is_pipe(path):
        listener.warn(path, "cannot be read: a pipe cannot be a SOURCE; save its content to a file")
    else:
        yield from walk.file(path)


def all_files(options: Options, listener: Listener, raw: bool = False) -> Iterator[Listed]:
    """Yield the files of every SOURCE. With `raw`, an image is one file: the medium itself."""
    library_paths.accept_any_path()
    walk = Walk(options, listener, raw)
    for path in _without_later_segments(options.sources):
        successes = walk.successes
        for step in _steps(path, walk, listener):
            if isinstance(step, EnteringImage):
                listener.entering_image(step.volumes)
            elif isinstance(step, LeavingImage):
                listener.leaving_image()
            else:
                yield step
        listener.sources += walk.successes > successes
    if not listener.sources:
        raise Failure("no SOURCE could be read")
