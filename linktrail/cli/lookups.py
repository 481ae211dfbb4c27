"""`linktrail appid` and `linktrail info`."""

import platform
import re
import subprocess
import sys
from argparse import Namespace
from importlib import metadata

from linktrail import formatters
from linktrail.cli.progress import say
from linktrail.cli.statuses import CLEAN, WARNINGS
from linktrail.errors import Failure
from linktrail.names import applications
from linktrail.printable import escape
from linktrail.version import VERSION

_PACKAGES = ("plaso", "dfvfs", "dfdatetime", "pytsk3", "netaddr")
# In a process of its own, as plaso's commands would meet it.
_PROBE = """
import plaso.parsers
from linktrail.plugins import import_hook
print(import_hook.inactive_because or "", *import_hook.skipped_fixes, sep="\\n")
"""


def _stated_app_id(text: str) -> str | None:
    if match := re.fullmatch(r"(?:0x)?0*([0-9a-f]{12,16})", text.strip().lower()):
        return match[1].lstrip("0") or "0"
    return applications.app_id_from_file_name(text) if "destinations" in text.lower() else None


def app_id(arguments: Namespace) -> int:
    """Print the AppID, its name if it has one, and the text that hashes to it."""
    text = arguments.text
    if not text.strip():
        raise Failure("give an AppID, a jump list's name, a program's path or an AppUserModelID")
    if stated := _stated_app_id(text):
        found = {stated: applications.application_source(stated) or ""}
    else:
        found = applications.candidate_app_ids(text)
    for identifier, hashed in found.items():
        name = applications.application_name(identifier) or "-"
        print(identifier, escape(name), escape(hashed), sep="\t")
    if stated and not applications.application_name(stated):
        say(f"{stated} is in no table; a file named by LINKTRAIL_APP_IDS can add it")
        return WARNINGS
    return CLEAN


def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "not installed"


def _probe_plugin() -> tuple[str, list[str]]:
    """Return why the plugin is not active, if it is not, and the fixes that were skipped."""
    probe = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", _PROBE],
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    if probe.returncode:
        last_line = probe.stderr.strip().rpartition("\n")[2]
        return f"plaso cannot be imported: {last_line}", []
    reason, *skipped_fixes = probe.stdout.splitlines()
    return reason, skipped_fixes


def info(arguments: Namespace) -> int:
    if arguments.file:
        print(formatters.SHIPPED[arguments.file])
        return CLEAN
    reason, skipped_fixes = _probe_plugin()
    lines = [
        ("linktrail", VERSION),
        ("Python", f"{platform.python_version()} ({sys.executable})"),
        *((name, _version(name)) for name in _PACKAGES),
        ("plugin", f"not active: {reason}" if reason else "active"),
        *(("fix skipped", fix) for fix in skipped_fixes),
        *formatters.SHIPPED.items(),
    ]
    for name, value in lines:
        print(f"{name:22}{value}")
    return WARNINGS if reason else CLEAN
