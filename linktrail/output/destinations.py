"""Where results go. They get their names only when they are complete."""

import os
import secrets
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from linktrail.errors import Failure


def _real(path: str | Path) -> Path:
    """Unlike Path.resolve, this does not fail on a loop of symbolic links."""
    return Path(os.path.realpath(path))


def evidence_folder_around(name: str | None, sources: Sequence[str]) -> str | None:
    """Return the SOURCE that holds an output. Linux tells where standard output leads."""
    if not name and sys.platform != "linux":
        return None
    output = _real(name or "/proc/self/fd/1")
    if not output.is_file():
        return None
    return next((each for each in sources if _real(each) in output.parents), None)


def _refuse_evidence(path: Path, sources: Sequence[str], inside_too: bool) -> None:
    target = _real(path)
    for source in sources:
        evidence = _real(source)
        if evidence.is_relative_to(target) or (inside_too and target.is_relative_to(evidence)):
            raise Failure(f"writing {path} would change the evidence in {source}")


def _refuse_existing(path: Path, force: bool) -> None:
    if os.path.lexists(path) and not force:
        raise Failure(f"{path} exists; --force replaces it")


def _unfinished(beside: Path) -> Path:
    return beside.with_name(f".{beside.name[:40]}.{secrets.token_hex(4)}.unfinished")


@contextmanager
def new_file(name: str | None, force: bool, sources: Sequence[str]) -> Iterator[IO[bytes]]:
    """Yield the file to write, which is standard output if there is no name."""
    if name is None:
        # An unbuffered sys.stdout may write only a part of what it is given.
        with open(sys.stdout.fileno(), "wb", closefd=False) as standard_output:
            yield standard_output
        return
    path = Path(name)
    _refuse_evidence(path, sources, inside_too=os.path.lexists(path))
    if path.exists() and not path.is_file():
        raise Failure(
            f"{path} is not a regular file; without -o, the result goes to standard output"
        )
    _refuse_existing(path, force)
    if not path.parent.is_dir():
        raise Failure(f"the folder {path.parent} does not exist")
    unfinished = _unfinished(path)
    try:
        with unfinished.open("xb", 1 << 20) as file:
            yield file
        _refuse_existing(path, force)
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)


@contextmanager
def new_folder(
    name: str, parts: Sequence[str], force: bool, sources: Sequence[str]
) -> Iterator[Path]:
    """Yield a folder in which to make `parts`. They then move to the named one, in that order."""
    folder = Path(name)
    for part in parts:
        _refuse_evidence(folder / part, sources, inside_too=True)
        _refuse_existing(folder / part, force)
    if os.path.lexists(folder) and not folder.is_dir():
        raise Failure(f"{folder} is not a folder")
    is_new = not folder.exists()
    unfinished = _unfinished(folder / "extract")
    unfinished.mkdir(parents=True)
    try:
        yield unfinished
        for part in reversed(parts):
            if os.path.lexists(folder / part):
                (folder / part).rename(unfinished / f"replaced {part}")
        for part in parts:
            (unfinished / part).rename(folder / part)
    finally:
        shutil.rmtree(unfinished)
        if is_new:
            with suppress(OSError):  # it is empty only after a failure
                folder.rmdir()
