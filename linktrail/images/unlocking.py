"""Unlocking an encrypted volume. The secret that opens it is left in dfvfs's key chain."""

from typing import Any

from dfvfs.lib import definitions
from dfvfs.resolver.context import Context
from dfvfs.resolver.resolver import Resolver

from linktrail.errors import cause
from linktrail.files.listener import Listener
from linktrail.files.options import Options

_PROMPT = "Password or recovery key (Enter skips the volume): "


def _is_locked(path_spec: Any) -> bool:
    # In a context of its own, since dfvfs would keep the volume locked.
    return bool(Resolver.OpenFileObject(path_spec, Context()).is_locked)


def _opens_with(path_spec: Any, credential: str, secret: str) -> bool:
    Resolver.key_chain.SetCredential(path_spec, credential, secret)
    try:
        locked = _is_locked(path_spec)
    except Exception:  # libbde refuses a recovery key of the wrong shape
        locked = True
    if locked:
        Resolver.key_chain.SetCredential(path_spec, credential, None)
    return not locked


def _secrets(path_spec: Any, options: Options, listener: Listener) -> dict[str, str]:
    """Return what is worth trying, by the name of dfvfs's credential."""
    password, key = options.password, options.recovery_key
    if not password and not key:
        password = key = listener.ask_secret(_PROMPT)
    secrets = {}
    if key and path_spec.type_indicator == definitions.TYPE_INDICATOR_BDE:
        secrets["recovery_password"] = key.strip()
    if password:
        secrets["password"] = password
    return secrets


def unlock(path_spec: Any, options: Options, listener: Listener) -> str | None:
    """Unlock a volume, or return the sentence that says why it stays locked."""
    name = path_spec.type_indicator.replace("BDE", "BitLocker")
    try:
        if not _is_locked(path_spec):
            return None
    except Exception as error:  # each dfvfs back end raises its own kinds
        return f"the {name} volume is locked, and is damaged or of an unknown kind: {cause(error)}"
    secrets = _secrets(path_spec, options, listener)
    if any(_opens_with(path_spec, *secret) for secret in secrets.items()):
        return None
    was_given = secrets or options.recovery_key
    why = "what was given does not open it" if was_given else "give --password or --recovery-key"
    return f"the {name} volume is locked: {why}"
