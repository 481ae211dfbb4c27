"""What reading a source needs of whoever asked for it."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol


class Listener(Protocol):
    """Hears of a run's progress and troubles, and can ask its user."""

    sources: int  # how many could be read
    archives_left: int  # how many lay on a suspect's disk, and were not opened
    volumes_read: list[str]  # the name of each volume that was opened, shadow copies too

    def tick(self) -> None:
        """Called often while work goes on."""

    def warn(self, where: str, text: str) -> None:
        """Something could not be read."""

    def note(self, text: str) -> None:
        """Something is worth knowing, though nothing is wrong."""

    def ask_secret(self, prompt: str) -> str | None:
        """Return what the user types unseen, or None if there is nobody to ask."""

    def entering_image(self, volumes: Sequence[Any]) -> None:
        """The files that follow lie on these volumes. An image may lie within another."""

    def leaving_image(self) -> None:
        """The image that was entered last has given all its files, and can still be read."""

    def at_end(self, clean_up: Callable[[], object]) -> None:
        """Something must stay open while any source is read, and be closed after any ending."""
