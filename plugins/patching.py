"""Changing plaso's classes in memory, after checking that they still look as expected.

Classes are named by text, so that one that has moved costs only the changes that need it.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from importlib import import_module
from types import SimpleNamespace
from typing import Any, NamedTuple

Method = Callable[..., Any]


class UnexpectedPlaso(Exception):
    """plaso is not as a change expects it."""


def _find_class(owner: str) -> type:
    module, _, name = owner.rpartition(".")
    try:
        found: type = getattr(import_module(f"plaso.{module}"), name)
    except (ImportError, AttributeError):
        raise UnexpectedPlaso(f"plaso has no {owner}") from None
    return found


@dataclass(frozen=True)
class Change:
    """Something that concerns one method of one of plaso's classes."""

    owner: str  # such as "cli.views.CLITableView"
    method: str

    def check(self) -> None:
        """Raise UnexpectedPlaso unless the change can be made."""
        _find_class(self.owner)

    def apply(self) -> None:
        """Make the change, which has passed its check."""

    def _original(self) -> Method:
        found: Method | None = getattr(_find_class(self.owner), self.method, None)
        if not inspect.isfunction(found):
            raise self._unexpected("is gone")
        return found

    def _unexpected(self, how: str) -> UnexpectedPlaso:
        return UnexpectedPlaso(f"plaso's {self.owner.rpartition('.')[2]}.{self.method} {how}")


@dataclass(frozen=True)
class Relies(Change):
    """Changes nothing, but needs the method's code to mention a name."""

    mentions: str

    def check(self) -> None:
        code = inspect.unwrap(self._original()).__code__
        if self.mentions not in code.co_names + code.co_varnames:
            raise self._unexpected("has changed")


@dataclass(frozen=True)
class Wraps(Change):
    """Calls `wrapper` in the method's place, with the method and then its arguments."""

    wrapper: Method
    parameters: tuple[str, ...] = ()  # what the method's must begin with, after self

    def check(self) -> None:
        names = tuple(inspect.signature(self._original()).parameters)[1:]
        if names[: len(self.parameters)] != self.parameters:
            raise self._unexpected("has changed")

    def apply(self) -> None:
        original, wrapper = self._original(), self.wrapper
        signature = inspect.signature(original)

        @wraps(original)
        def wrapped(*arguments: Any, **options: Any) -> Any:
            if options:
                bound = signature.bind(*arguments, **options)
                bound.apply_defaults()
                arguments = bound.args
            return wrapper(original, *arguments)

        setattr(_find_class(self.owner), self.method, wrapped)


@dataclass(frozen=True)
class Adds(Change):
    """Gives the class a method, unless it has got its own."""

    function: Method

    def apply(self) -> None:
        owner = _find_class(self.owner)
        if self.method not in vars(owner):
            setattr(owner, self.method, self.function)


@dataclass(frozen=True)
class Redirects(Change):
    """Makes one module, and no other, call `function` in place of a library's.

    `owner` is the module's full name, and `method` what its code calls, such as "zlib.compress".
    """

    function: Method

    def _library(self) -> Any:
        library, _, name = self.method.partition(".")
        try:
            found = getattr(import_module(self.owner), library)
            getattr(found, name)
        except (ImportError, AttributeError):
            raise UnexpectedPlaso(f"plaso's {self.owner} does not call {self.method}") from None
        return found

    def check(self) -> None:
        self._library()

    def apply(self) -> None:
        library, _, name = self.method.partition(".")
        members = vars(self._library()) | {name: self.function}
        setattr(import_module(self.owner), library, SimpleNamespace(**members))


@dataclass(frozen=True)
class Passes(Change):
    """Changes nothing, but needs the method to pass a test, which is given the method's owner."""

    test: Callable[[Any], bool]

    def check(self) -> None:
        self._original()
        if not self.test(_find_class(self.owner)):
            raise self._unexpected("has changed")


class PlasoFix(NamedTuple):
    """Changes that are made together or not at all."""

    name: str
    without_it: str  # what the user will notice
    changes: tuple[Change, ...]
