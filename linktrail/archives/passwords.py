"""The passwords of a run's archives: those given, and those that the user types."""

from collections.abc import Callable, Sequence

from linktrail.errors import Failure
from linktrail.files.listener import Listener
from linktrail.printable import escape


class Locked(Failure):
    """No password opens an archive."""


class Passwords:
    def __init__(self, given: Sequence[str], listener: Listener) -> None:
        self._known = [*given]
        self._may_ask = not given
        self._listener = listener

    def find(self, name: str, opens: Callable[[str], bool]) -> str:
        """Return the password that opens an archive. One that was typed serves later ones too."""
        for password in self._known:
            if opens(password):
                return password
        prompt = f"Password of {escape(name)} (Enter skips the archive): "
        typed = self._listener.ask_secret(prompt) if self._may_ask else None
        if typed and opens(typed):
            self._known.append(typed)
            return typed
        if typed or not self._may_ask:
            raise Locked("it is encrypted, and the password does not open it: check --password")
        raise Locked("it is encrypted: give --password")
