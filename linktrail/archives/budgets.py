"""How much an archive, with all that is nested in it, may unpack to."""

from linktrail.errors import Failure

_KIB, _MIB, _GIB = 1 << 10, 1 << 20, 1 << 30

LARGEST_FILE = _GIB  # a member that is named or placed like a shortcut, a jump list or a log
LARGEST_INDEX = 256 * _MIB  # an archive's directory, which is held in memory

# Each budget is a base and a multiple of the archive's size. Deflate packs an empty disk 1,030 to
# 1, and an image in a compressed tar archive is counted three times on its way out.
_FILES_BASE, _FILES_FACTOR = _GIB, 100
_BULK_BASE, _BULK_FACTOR = 2 * _GIB, 4000
# What these count as among the files, however little they hold.
_MEMBER_COST, _CONTAINER_COST = 4 * _KIB, 256 * _KIB
_FOLDER_COST_PER_LEVEL = 256  # its whole path is kept
_MOST_REFUSALS = 10

_ADVICE = "if it is sound, unpack it yourself and give what it holds"


class PastLimit(Failure):
    """One member or nested container is refused. The others can still be read."""

    def __init__(self, why: str) -> None:
        super().__init__(f"{why}: {_ADVICE}")


class Exhausted(BaseException):
    """An archive is given up. This passes the handlers that keep a fault to one member."""

    def __init__(self, budgets: "Budgets", why: str) -> None:
        super().__init__(f"{why}: {_ADVICE}")
        self.budgets = budgets


class Budget:
    """Bytes that may still be unpacked. They count in the archives around this one too."""

    def __init__(self, budgets: "Budgets", limit: int, outer: "Budget | None") -> None:
        self._budgets = budgets
        self._limit = self._left = limit
        self._chain: list[Budget] = [*outer._chain, self] if outer else [self]

    def _short_of(self, size: int) -> "Budget | None":
        return next((budget for budget in self._chain if size > budget._left), None)

    def allows(self, size: int) -> bool:
        return not self._short_of(size)

    def check(self, size: int) -> None:
        if short := self._short_of(size):
            raise short._budgets.refusal(
                f"it unpacks past the limit of {short._limit:,} bytes "
                f"for an archive of {short._budgets.packed_size:,} bytes"
            )

    def spend(self, size: int) -> None:
        self.check(size)
        for budget in self._chain:
            budget._left -= size

    def count(self, cost: int) -> None:
        """Spend on what cannot be refused alone."""
        if short := self._short_of(cost):
            why = "it is past the limit on members and nested archives for its size"
            raise Exhausted(short._budgets, why)
        self.spend(cost)


class Budgets:
    """`files` is for shortcuts, lists and logs, and `bulk` for containers and everything else.

    The bases halve with each level, so that a nested archive cannot use up the one around it.
    """

    def __init__(self, packed_size: int, outer: "Budgets | None" = None) -> None:
        self.packed_size = packed_size
        self._outer = outer
        self._level: int = outer._level + 1 if outer else 0
        self._refusals = 0
        for_files = (_FILES_BASE >> self._level) + _FILES_FACTOR * packed_size
        for_bulk = (_BULK_BASE >> self._level) + _BULK_FACTOR * packed_size
        self.files: Budget = Budget(self, for_files, outer.files if outer else None)
        self.bulk: Budget = Budget(self, for_bulk, outer.bulk if outer else None)

    def refusal(self, why: str) -> PastLimit:
        self._refusals += 1
        return PastLimit(why)

    def go_on(self) -> None:
        if self._outer:
            self._outer.go_on()
        if self._refusals >= _MOST_REFUSALS:
            raise Exhausted(self, f"{_MOST_REFUSALS} of its parts are past a limit")

    def count_member(self) -> None:
        self.files.count(_MEMBER_COST)

    def count_folder(self, depth: int) -> None:
        self.files.count(depth * _FOLDER_COST_PER_LEVEL)

    def count_container(self) -> None:
        self.files.count(_CONTAINER_COST)
