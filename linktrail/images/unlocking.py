"""Unlocking an encrypted volume. The secret that opens it is left in dfvfs's key chain."""

from contextlib import suppress
from typing import Any

import pybde  # type: ignore[import-not-found, unused-ignore]
from dfvfs.lib import definitions
from dfvfs.resolver.context import Context
from dfvfs.resolver.resolver import Resolver

from linktrail.errors import cause
from linktrail.files.listener import Listener
from linktrail.files.options import Options

_PROMPT = "Password or recovery key (Enter skips the volume): "
_REFUSED = "what was given does not open it"
_RECOVERY_KEY, _RECOVERY_KEY_PROTECTOR = "recovery_password", 0x0800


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


def _secrets(path_spec: Any, options: Options, listener: Listener) -> list[tuple[str, str]]:
    """Return what is worth trying, each with the name of dfvfs's credential."""
    passwords, keys = options.passwords, options.recovery_keys
    if not passwords and not keys:
        typed = listener.ask_secret(_PROMPT)
        passwords = keys = (typed,) if typed else ()
    takes_keys = path_spec.type_indicator == definitions.TYPE_INDICATOR_BDE
    secrets = [(_RECOVERY_KEY, key.strip()) for key in keys if takes_keys]
    return secrets + [("password", password) for password in passwords]


def _recovery_key_identifiers(path_spec: Any) -> list[str]:
    """Return what Windows shows beside each of a BitLocker volume's recovery keys."""
    with suppress(OSError):
        volume = pybde.volume()
        volume.open_file_object(Resolver.OpenFileObject(path_spec.parent, Context()))
        protectors = volume.key_protectors
        return [each.identifier for each in protectors if each.type == _RECOVERY_KEY_PROTECTOR]
    return []


def _why_refused(path_spec: Any, secrets: list[tuple[str, str]]) -> str:
    had_key = any(credential == _RECOVERY_KEY for credential, _ in secrets)
    identifiers = _recovery_key_identifiers(path_spec) if had_key else []
    if len(identifiers) < 2:
        return _REFUSED
    return (
        f"{_REFUSED}. It has {len(identifiers)} recovery keys, and libbde tries only the first, "
        f"whose identifier is {identifiers[0]}: give that one, or decrypt the volume with Windows"
    )


def unlock(path_spec: Any, options: Options, listener: Listener) -> str | None:
    """Unlock a volume, or return the sentence that says why it stays locked."""
    name = path_spec.type_indicator.replace("BDE", "BitLocker")
    try:
        if not _is_locked(path_spec):
            return None
    except Exception as error:  # each dfvfs back end raises its own kinds
        return f"the {name} volume is locked, and is damaged or of an unknown kind: {cause(error)}"
    secrets = _secrets(path_spec, options, listener)
    if any(_opens_with(path_spec, *secret) for secret in secrets):
        return None
    was_given = secrets or options.recovery_keys
    why = _why_refused(path_spec, secrets) if was_given else "give --password or --recovery-key"
    return f"the {name} volume is locked: {why}"
