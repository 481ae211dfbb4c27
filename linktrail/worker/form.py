"""The options that OpenRelik's web form shows, and what they mean to the command."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from linktrail.output.columns import ACTION_COLUMNS, USE_COLUMNS

# These reach the command through its environment: every user can read a process's arguments.
SECRETS = {"password": "LINKTRAIL_PASSWORD", "recovery_key": "LINKTRAIL_RECOVERY_KEY"}
_TICKED = ("true", "yes", "on", "1")


class Field(NamedTuple):
    """A field of the form. Its name is that of the command's option, unless it is the worker's."""

    name: str
    type: str
    label: str
    description: str

    def for_openrelik(self) -> dict[str, Any]:
        return {**self._asdict(), "required": False}


def _text(name: str, label: str, description: str) -> Field:
    return Field(name=name, type="text", label=label, description=description)


def _checkbox(name: str, label: str, description: str) -> Field:
    return Field(name=name, type="checkbox", label=label, description=description)


_CSV = _checkbox("csv", "CSV", "Write CSV, not JSONL. The report task cannot read it.")
_TEXT = _checkbox("text", "Text", "Write a text report, which OpenRelik can preview.")
_KEEP_GOING = _checkbox(
    "keep_going",
    "Keep going",
    "If no input can be read, say so without failing, so that the tasks after this one still run.",
)
_SELECTION = _text(
    "selection",
    "Selection",
    "The name of the input file that holds the marks saved on a page. Only those are reported.",
)
_WORKERS_OWN = (_CSV, _TEXT, _KEEP_GOING, _SELECTION)

_READING = (
    _text("password", "Password", "For BitLocker or an archive. OpenRelik stores what you type."),
    _text(
        "recovery_key",
        "Recovery keys",
        "BitLocker's, separated by commas. Also stored.",
    ),
    _text("codepage", "Code page", "For 8-bit text, such as cp1251. Default: the image's."),
    _text("timezone", "FAT time zone", "Of FAT's local times, such as Europe/Oslo."),
    _checkbox("open_archives", "Open archives", "Open those on the suspect's disk too."),
    _checkbox("all_files", "All files", "Check every file, not just likely ones."),
    _checkbox("shadow_copies", "Shadow copies", "Read volume shadow copies too."),
    _checkbox("no_deleted", "No deleted files", "Leave out the deleted files of an image."),
    _checkbox("trust_file_times", "Trust file times", "Take an archive's times as the originals."),
)
_USERS = _text("user", "Users", "Only the records in these profiles. Separate names by commas.")
_MACHINES = _text("machine", "Machines", "Only the records of these. Separate names by commas.")
_SCOPE = (
    _text("from", "From", "The first day or time, such as 2026-03-31 17:45."),
    _text("to", "To", "The last day or time. A day is included whole."),
    _USERS,
    _MACHINES,
    _text("output_time_zone", "Output time zone", "Also that of From and To. Default: UTC."),
)
_USES = _checkbox("uses", "Uses only", "Write only the uses of files.")
_DISTINCT = _checkbox("distinct", "Each action once", "Of the uses, write one for each action.")
_COLUMNS = _text("columns", "Columns", "Of a CSV, in order. Separate names by commas.")
TIMELINE = (
    _USES,
    _DISTINCT,
    _checkbox("per_item", "Per item", "Write one row per link or entry, with times as columns."),
    _CSV,
    _COLUMNS,
    *_SCOPE,
    *_READING,
    _KEEP_GOING,
)
REPORT = (
    _text("case", "Case", "The case's name or number, for the heading."),
    _text("examiner", "Examiner", "The examiner's name, for the heading."),
    _TEXT,
    *_SCOPE,
    _SELECTION,
    *_READING,
)


@dataclass(frozen=True, slots=True)
class Choices:
    """A filled-in form."""

    options: list[str]
    secret_environment: dict[str, str] = field(repr=False)
    csv: bool
    text: bool
    keep_going: bool
    selection: str | None  # the name of an input


def _is_given(asked: Field, value: Any) -> bool:
    if asked.type == "checkbox":
        return str(value).lower() in _TICKED
    if asked.name in SECRETS:
        return value not in (None, "")
    return value is not None and bool(str(value).strip())


def _options(asked: Field, value: str) -> list[str]:
    flag = "--" + asked.name.replace("_", "-")
    if asked.type == "checkbox":
        return [flag]
    values = value.split(",") if asked in (_USERS, _MACHINES) else [value]
    return [f"{flag}={each.strip()}" for each in values if each.strip()] or [f"{flag}={value}"]


def _columns_for_timesketch(given: Mapping[Field, str]) -> list[str]:
    """The command's CSV of uses is for people. From here it often goes on to Timesketch."""
    if _CSV not in given or _COLUMNS in given or not given.keys() & {_USES, _DISTINCT}:
        return []
    own = ACTION_COLUMNS if _DISTINCT in given else USE_COLUMNS
    return [f"--columns={','.join(own)},datetime,timestamp,timestamp_desc,message"]


def read_choices(fields: Sequence[Field], task_config: Mapping[str, Any]) -> Choices:
    """Read the form's values. The command checks them, as it does those from a terminal."""
    given = {
        each: str(task_config[each.name])
        for each in fields
        if _is_given(each, task_config.get(each.name))
    }
    options = [
        option
        for each, value in given.items()
        if each not in _WORKERS_OWN and each.name not in SECRETS
        for option in _options(each, value)
    ]
    return Choices(
        options=options + _columns_for_timesketch(given),
        secret_environment={
            SECRETS[each.name]: value for each, value in given.items() if each.name in SECRETS
        },
        csv=_CSV in given,
        text=_TEXT in given,
        keep_going=_KEEP_GOING in given,
        selection=given.get(_SELECTION, "").strip() or None,
    )
