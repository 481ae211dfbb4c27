"""Finding what lies close together in time."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

_T = TypeVar("_T")


def runs(items: Iterable[_T], time: Callable[[_T], int], longest_pause: int) -> Iterator[list[_T]]:
    """Yield the items in the order of their times, split wherever a pause is longer."""
    run: list[_T] = []
    for item in sorted(items, key=time):
        if run and time(item) - time(run[-1]) > longest_pause:
            yield run
            run = []
        run.append(item)
    if run:
        yield run
