"""The words of the messages. The modules beside this one say when each is used."""

from typing import NamedTuple


class Sentence(NamedTuple):
    """What stands before and after the target. Without a subject, the record's own name does."""

    subject: str | None = None
    verb: str | None = None
    note: str | None = None


# The key of a sentence is the name of the event's time or its use_kind, or else one of these.
UNDATED, UNSPLIT, STOCK = "undated", "several times", "stock"

_FILE_VERBS = {
    "creation_time": "was created",
    "modification_time": "was last modified",
    "access_time": "was last accessed",
}
_DATES = {
    "other_creation_time": "creation date",
    "other_modification_time": "modification date",
    "other_access_time": "access date",
    "visit_time": "visit date",
}
_PROPERTY_DATES = {
    name: Sentence(verb=f"has this {date} among its properties")
    for name, date in (_DATES | {"other_times": "further date"}).items()
}
_TARGET_CHANGES = {
    "target_move_time": Sentence("Target", "was moved or renamed", "(by the journal)"),
    "target_deletion_time": Sentence("Target", "was deleted", "(by the journal)"),
    "recycled": Sentence("Target", "was put in the recycle bin"),
}
_OWN_TIME = "(the shortcut's own time)"
_COPYS_TIME = "(the time of the collected copy)"

FILE_TIMES = tuple(_FILE_VERBS)
TARGET_CHANGES = tuple(_TARGET_CHANGES)

LINK_USES = {
    "first use": Sentence(note="(first use; by its Recent shortcut)"),
    "latest use": Sentence(note="(latest use; by its Recent shortcut)"),
    "first and latest use": Sentence(note="(first and latest use; by its Recent shortcut)"),
    "journal use": Sentence(note="(by the journal; the folder may have been another)"),
    "journal use of a name": Sentence(note="(by the journal; folder unknown)"),
}
LINK_SENTENCES = {
    **LINK_USES,
    **{name: Sentence("Target", verb) for name, verb in _FILE_VERBS.items()},
    **{
        f"program's {name}": Sentence("The program for", verb) for name, verb in _FILE_VERBS.items()
    },
    **_PROPERTY_DATES,
    **_TARGET_CHANGES,
    # These three are without use_kind if the latest use stands for both, or if they date no use.
    "first_use_time": Sentence(verb="was first written", note=_OWN_TIME),
    "latest_use_time": Sentence(verb="was last written", note=_OWN_TIME),
    "journal_use_time": Sentence(verb="was written", note="(by the journal)"),
    "shortcut_creation_time": Sentence(verb="was created", note=_OWN_TIME),
    "shortcut_modification_time": Sentence(verb="was last modified", note=_OWN_TIME),
    "copy modified": Sentence(verb="was last modified", note=_COPYS_TIME),
    "shortcut_deletion_time": Sentence(verb="was deleted", note="(the shortcut; by the journal)"),
    "list_modification_time": Sentence("The jump list that holds", "was last written"),
    UNDATED: Sentence(note="(holds no file times)"),
    UNSPLIT: Sentence(),
}

ENTRY_USES = {
    "use": Sentence(),
    "earlier use": Sentence(note="(an earlier use)"),
    "undated use": Sentence(note="(no time recorded)"),
}
ENTRY_VERBS = {"use": "last used", "earlier use": "used", "undated use": "used"}
ENTRY_SENTENCES = {
    **ENTRY_USES,
    **_PROPERTY_DATES,
    **_TARGET_CHANGES,
    "modification_time": Sentence(verb="has this date"),
    UNDATED: Sentence(),
    UNSPLIT: Sentence(),
}
# By use_evidence: the entry's name, and what keeps it from being a use.
ENTRY_KINDS = {
    "used": ("Entry for", None),
    "listed": ("Entry for", "(no use recorded)"),
    "default": ("Default entry for", "(made by Windows itself)"),
    "automatic": ("Automatic entry for", "(made by Windows itself)"),
    "pinned_only": ("Pinned entry for", "(no use recorded)"),
    "synced": ("Synced entry for", "(from the account, so possibly from another device)"),
    "suggested": ("Suggested entry for", "(no use recorded)"),
}

ITEM_SENTENCES = {
    **{name: Sentence(verb=verb) for name, verb in _FILE_VERBS.items()},
    **{
        name: Sentence(verb=f"has this {date} in its shell item")
        for name, date in (_DATES | {"other_times": "deletion date"}).items()
    },
    UNDATED: Sentence(),
    UNSPLIT: Sentence(),
}

# By found_in, or else by the parser: a link's name, and what it is in the middle of a sentence.
LINK_KINDS = {
    "recent": ("Recent shortcut to", "a Recent shortcut"),
    "startup": ("Startup shortcut to", "a Startup shortcut"),
    "start_menu": ("Start menu shortcut to", "a Start menu shortcut"),
    "pinned": ("Pinned shortcut to", "a pinned shortcut"),
    "custom_destinations/lnk": ("Jump list link to", "a jump list"),
    "olecf/olecf_automatic_destinations/lnk": ("Jump list link to", "a jump list"),
    "carve/lnk": ("Link to", "a link"),
}
ANY_SHORTCUT = "Shortcut to", "a shortcut"

RECOVERY = {
    "free_space": "from free space",
    "slack": "from slack",
    "orphan_stream": "from an orphan stream",
    "trailing_data": "from trailing data",
    "carved": "by carving",
    "deleted_file": "from a deleted file",
}
STATUSES = {
    "present": "still present",
    "deleted": "deleted, or moved off the volume",
    "replaced": "replaced by another file, as saving can do",
    "missing": "missing from that path",
}
DRIVES = {
    0: None,
    1: "no root",
    2: "removable",
    3: "fixed",
    4: "network",
    5: "optical",
    6: "RAM disk",
}
FILE_ATTRIBUTES = {
    0x1: "read-only",
    0x2: "hidden",
    0x4: "system",
    0x10: "directory",
    0x20: "archive",
    0x80: "normal",
    0x100: "temporary",
    0x200: "sparse",
    0x400: "reparse point",
    0x800: "compressed",
    0x1000: "offline",
    0x2000: "not indexed",
    0x4000: "encrypted",
    0x8000: "integrity stream",
    0x20000: "not scrubbed",
    0x40000: "recalled on open",
    0x80000: "kept on this device",
    0x100000: "not kept on this device",
    0x400000: "recalled on access",
    0xFFA10048: "undocumented flags",
}

# Stock plaso's own pieces, for the events that it made.
STOCK_LINK = (
    "File size: {file_size}",
    "File attribute flags: 0x{file_attribute_flags:08x}",
    "Drive type: {drive_type}",
    "Drive serial number: 0x{drive_serial_number:08x}",
    "Volume label: {volume_label}",
    "Local path: {local_path}",
    "Network path: {network_path}",
    "cmd arguments: {command_line_arguments}",
    "env location: {env_var_location}",
    "Relative path: {relative_path}",
    "Working dir: {working_directory}",
    "Icon location: {icon_location}",
    "Link target: {link_target}",
)
STOCK_DROIDS = (
    "Droid volume identifier: {droid_volume_identifier}",
    "Droid file identifier: {droid_file_identifier}",
    "Birth droid volume identifier: {birth_droid_volume_identifier}",
    "Birth droid file identifier: {birth_droid_file_identifier}",
)
