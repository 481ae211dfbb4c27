"""An opened archive of any format, as a tree."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from functools import partial
from typing import IO, cast

from linktrail.archives.budgets import LARGEST_FILE, Budget
from linktrail.archives.kinds import Kind
from linktrail.archives.members import BadChecksum, Member, Request
from linktrail.archives.unpacked import MemberFile, Spool, Unpacked
from linktrail.files.trees.tree import Path

_MEMBERS_AT_HAND = 2  # a file is opened once to check its row in a log, and once to read it


def _charged(chunks: Iterator[bytes], budget: Budget) -> Iterator[bytes]:
    for chunk in chunks:
        budget.spend(len(chunk))
        yield chunk


def _replay(spool: Spool, offset: int, size: int, fault: Exception | None) -> Iterator[bytes]:
    yield from spool.chunks(offset, size)
    if fault:
        raise fault


def _doubted(chunks: Iterator[bytes], doubts: list[str]) -> Iterator[bytes]:
    yield from chunks
    if doubts:
        raise BadChecksum(doubts[0])


class Archive:
    """`is_wanted` tells the small files that will be read, in any order, from all the others."""

    def __init__(
        self, kind: Kind, request: Request, chain: str, is_wanted: Callable[[Path], bool]
    ) -> None:
        self._label, self._chain = kind.label, chain
        self._budgets = request.budgets
        self._doubts = request.doubts
        self._is_wanted = is_wanted
        self._members: list[Member] = []
        self._by_path: dict[Path, Member] = {}
        self._folders: dict[Path, set[str]] = defaultdict(set)
        self._set_aside = Spool()
        self._at_hand: dict[Member, Unpacked] = {}
        for member in kind.members(request):
            self._budgets.count_member()
            self._budgets.go_on()
            if member.path:
                self._add(self._unpack_now(member) if kind.in_order else member)

    def close(self) -> None:
        """Free the memory and temporary files, whoever still holds a node of the tree."""
        for held in (self._members, self._by_path, self._folders, self._at_hand):
            held.clear()
        self._set_aside = Spool()

    def members(self) -> Iterator[Member]:
        for member in self._members:
            self._budgets.go_on()
            self._by_path[member.path] = member  # of several with one path, the one in its turn
            yield member

    def display_name(self, member: Member) -> str:
        if member.is_alone:
            return member.location
        return f"{self._label}:/{member.location.removeprefix('./').lstrip('/')}"

    def names(self, folder: Path) -> Collection[str]:
        return self._folders.get(folder, ())

    def open(self, path: Path) -> IO[bytes]:
        if not (member := self._by_path.get(path)) or member.is_link:
            raise OSError("it is not a regular file")
        if member not in self._at_hand or self._at_hand[member].is_drained:
            if len(self._at_hand) >= _MEMBERS_AT_HAND:
                del self._at_hand[next(iter(self._at_hand))]
            self._at_hand[member] = self._unpacked(member)
        return cast(IO[bytes], MemberFile(self._at_hand[member]))

    def place(self, path: Path) -> str:
        return f"{self._chain}: {self._label}:/{'/'.join(path)}"

    def _add(self, member: Member) -> None:
        path = member.path
        self._members.append(member)
        self._by_path[path] = member
        for depth in reversed(range(len(path))):
            is_known = path[:depth] in self._folders
            self._folders[path[:depth]].add(path[depth])
            if is_known:
                break
            self._budgets.count_folder(depth)

    def _unpacked(self, member: Member) -> Unpacked:
        chunks = _doubted(member.chunks(), self._doubts)
        if member.is_set_aside:
            return Unpacked(chunks, member.size)
        is_wanted = self._is_wanted(member.path)
        if is_wanted and (member.size or 0) > LARGEST_FILE:
            raise self._budgets.refusal(
                f"it unpacks past the limit of {LARGEST_FILE:,} bytes for a file of its name"
            )
        budget = self._budgets.files if is_wanted else self._budgets.bulk
        budget.check(member.size or 0)
        return Unpacked(_charged(chunks, budget), member.size)

    def _unpack_now(self, member: Member) -> Member:
        """Set a wanted member aside while the stream passes it."""
        if member.is_link or member.is_alone or not self._is_wanted(member.path):
            return member
        if (member.size or 0) > LARGEST_FILE or not self._budgets.files.allows(member.size or 0):
            return member  # opening it will say why not
        start, content = self._set_aside.size, self._unpacked(member)
        for chunk in content.drain():
            self._set_aside.append(chunk)
        size = self._set_aside.size - start
        replay = partial(_replay, self._set_aside, start, size, content.fault)
        return member._replace(chunks=replay, is_set_aside=True)
