"""Write formatters/messages.yaml: python -m scripts.make_messages

A message begins with fixed words, never with text from evidence, which a spreadsheet might run.
"""

from collections.abc import Mapping

import yaml

from linktrail import formatters
from linktrail.timeline.events import DROID, ENTRY, LINK, SHELL_ITEM
from linktrail.timeline.uses import QUICK_ACCESS
from scripts import message_words as words
from scripts.formatter_rules import Formatter
from scripts.message_words import STOCK, UNDATED, UNSPLIT, Sentence

_HEAD = """\
# linktrail's messages, in the format of plaso's formatter definitions. They need no code of
# linktrail's, so a plaso without it can load them with --custom_formatter_definitions.
# Events of stock plaso read as they always did. Written by scripts/make_messages.py.
"""
_UNSPLIT_RELEASES = "1.0.0", "1.1.0"  # their events hold times of several meanings
_SHORT = {"short": True, "long": False}  # for a piece of the short message alone


def _time_names(data_type: str) -> list[str]:
    definitions = yaml.safe_load_all(formatters.TIME_MAPPINGS.read_text("utf-8"))
    (mappings,) = (each for each in definitions if each["data_type"] == data_type)
    return [each["name"] for each in mappings["attribute_mappings"]]


def _meaning(out: Formatter, data_type: str, *always_alone: str) -> str:
    """The name of the event's time. No release has put others beside those `always_alone`."""
    meaning, names = out.either("data_type", UNDATED, UNDATED), _time_names(data_type)
    for name in names:
        out.replace(meaning, out.either(name, name))
    unsplit = {name: UNSPLIT for name in names if name not in always_alone}
    out.refine(meaning, unsplit, out.among("linktrail_version", *_UNSPLIT_RELEASES))
    out.replace(meaning, out.either("linktrail_version", None, STOCK))
    return meaning


def _part(out: Formatter, meaning: str, sentences: Mapping[str, Sentence], part: str) -> str:
    """A piece with one part of the meaning's sentence."""
    table = {key: getattr(sentence, part) for key, sentence in sentences.items()}
    return f"{{{out.look_up(meaning, table | {STOCK: None})}}}"


def _without_subject(sentences: Mapping[str, Sentence], uses: Mapping[str, Sentence]) -> list[str]:
    return [key for key, sentence in sentences.items() if not sentence.subject and key not in uses]


def _recovery(out: Formatter) -> None:
    out.say(f"[Recovered {{{out.look_up('recovered_from', words.RECOVERY)}}}]", short=True)


def _user_as_subject(out: Formatter, is_use: str) -> None:
    out.say("User {user_profile}", is_use, short=True)
    out.say("An unknown user", is_use, out.lacks("user_profile"), short=True)


def _program(out: Formatter, named: str, unnamed: str, *conditions: str) -> None:
    out.say(f"{named} {{application_name}}", *conditions)
    out.say(f"{unnamed} {{application_identifier}}", out.lacks("application_name"), *conditions)


def _later_path(out: Formatter) -> None:
    later = "(Windows rewrote the link after the use, so the path and volume may be later ones)"
    out.say(later, out.has("link_refreshed"))


def _command(out: Formatter) -> None:
    out.say("Indicators: {indicator_summary}")
    out.say("Arguments: {shown_arguments}")
    out.say("Also names: {other_targets}")
    out.say("Title: {title}")


def _status(out: Formatter) -> None:
    out.say(f"Target: {{{out.look_up('target_status', words.STATUSES)}}}")
    out.say("to {current_path}")


def _volume(out: Formatter) -> None:
    known = out.has("volume_serial")
    out.say("Volume:", known)
    out.say("{volume_label}", known, out.has("volume_label"))
    out.say("{volume_serial}")
    out.say(f"{{{out.hide(out.look_up('drive_type', words.DRIVES, 'of unknown type'), known)}}}")
    out.say("Mapped drive: {mapped_drive}")
    out.say("(came from another volume)", out.has("left_birth_volume"))


def _cautions(out: Formatter) -> None:
    out.say("(code page not proven, so text may be garbled)", out.has("uncertain_text"))
    out.say("Damaged: {damage}")


def _link_meaning(out: Formatter) -> str:
    meaning = _meaning(out, LINK)
    out.replace(meaning, "use_kind")
    of_program = {name: f"program's {name}" for name in words.FILE_TIMES}
    for table, attribute, value in (
        (of_program, "target_source", "arguments"),
        ({"journal use": "journal use of a name"}, "target_source", "shortcut_name"),
        ({"target_deletion_time": "recycled"}, "target_status", "recycled"),
        ({"shortcut_modification_time": "copy modified"}, "time_source", "copy"),
    ):
        out.refine(meaning, table, out.among(attribute, value))
    return meaning


def _link_kind(out: Formatter, form: int) -> str:
    table = {key: forms[form] for key, forms in words.LINK_KINDS.items()}
    place = out.replace(out.either("data_type", "lnk", "lnk"), "_parser_chain")
    return out.look_up(out.replace(place, "found_in"), table, words.ANY_SHORTCUT[form])


def _link_sentence(out: Formatter, meaning: str, is_use: str) -> None:
    sentences = words.LINK_SENTENCES
    _user_as_subject(out, is_use)
    out.say("used", is_use, short=True)
    out.say(_part(out, meaning, sentences, "subject"), short=True)
    about_the_link = out.among(meaning, *_without_subject(sentences, words.LINK_USES))
    out.say(f"{{{_link_kind(out, 0)}}}", about_the_link, short=True)
    out.say("[{description}]", out.stock, short=True)
    out.say("{target_path}")
    out.say(f"{{{out.plasos_helper('windows_shortcut_linked_path', 'linked_path')}}}", **_SHORT)
    out.say("(no readable target)", out.lacks("target_path"))
    out.say("(partial path)", out.has("partial_path"), short=True)
    out.say(_part(out, meaning, sentences, "verb"), short=True)
    by_journal = out.among("application_source", "journal")
    _program(out, "probably with", "probably with application", by_journal)
    out.say(_part(out, meaning, sentences, "note"))
    holder = _link_kind(out, 1)
    file_times = (key for key in sentences if key.removeprefix("program's ") in words.FILE_TIMES)
    out.say(f"(a file time kept in {{{holder}}})", out.among(meaning, *file_times))
    out.say(f"(named in {{{holder}}})", out.among(meaning, *words.TARGET_CHANGES))


def _link() -> Formatter:
    out = Formatter(LINK, "Windows Shortcut", "LNK")
    meaning = _link_meaning(out)
    _recovery(out)
    _link_sentence(out, meaning, out.has("use_kind"))
    name_only = out.among("target_source", "shortcut_name")
    not_said = out.not_among(meaning, "journal use of a name")
    out.say("(only the shortcut's name is left; folder unknown)", name_only, not_said)
    out.say("(made by Windows itself)", out.among("use_evidence", "automatic"))
    indirect = "(through a program, whose times, attributes and machine these are)"
    out.say(indirect, out.among("target_source", "arguments"))
    _later_path(out)
    out.say("Remote host: {remote_host}")
    _command(out)
    out.say("{shown_arguments}", **_SHORT)
    _program(out, "Jump list:", "Jump list: AppID", out.not_among("application_source", "journal"))
    out.say("Category: {category}")
    out.say("{cloud_summary}")
    out.say("User: {user_profile}", out.lacks("use_kind"))
    _status(out)
    _volume(out)
    _link_details(out)
    _cautions(out)
    _stock_link(out)
    return out


def _link_details(out: Formatter) -> None:
    out.say("Size: {target_size}")
    out.say("Machine: {machine_identifier}")
    bits = out.hide(out.look_up("file_attribute_flags", {0: None}), out.ours)
    out.say(f"Attributes: {{{out.flags(bits, words.FILE_ATTRIBUTES)}}}")
    out.say("Web address: {origin_url}")
    out.say("Window: {window_state}")
    out.say("Hot key: {hot_key}")
    out.say("Product: {installer_product}")
    out.say("Appended: {appended_size} bytes")
    without_summary = out.among("linktrail_version", "1.0.0")
    out.say("Comment: {description}", without_summary, out.has("description"))
    flagged = out.has("indicator_summary")
    out.say("Icon: {icon_location}", without_summary, flagged, out.has("icon_location"))
    out.say("{link_summary}")
    out.say("Source path: {source_path}")


def _stock_link(out: Formatter) -> None:
    for piece in words.STOCK_LINK:
        out.say(piece, out.stock)
    out.say("{command_line_arguments}", out.stock, **_SHORT)
    # plaso's helper makes linked_path of the first of these that has a value.
    out.replace("local_path", "target_path")
    out.hide("network_path", out.stock)
    out.hide("relative_path", out.stock)


def _entry_kind(out: Formatter) -> str:
    """The entry's use_evidence. Release 1.0.0 has none, and its count must tell."""
    kind = out.either("linktrail_version", "listed")
    counted = out.either("linktrail_version", "used")
    out.replace(counted, out.look_up("access_count", {0: "listed"}, "used"))
    out.replace(kind, out.hide(counted, out.among("linktrail_version", "1.0.0")))
    return out.replace(kind, "use_evidence")


def _entry_meaning(out: Formatter, kind: str) -> str:
    meaning = _meaning(out, ENTRY, "modification_time")
    uses = {"modification_time": "use", UNDATED: "undated use"}
    out.refine(meaning, uses, out.among(kind, "used"))
    out.refine(meaning, {"use": "earlier use"}, out.has("earlier_use"))
    recycled = out.among("target_status", "recycled")
    out.refine(meaning, {"target_deletion_time": "recycled"}, recycled)
    return meaning


def _entry_target(out: Formatter) -> None:
    """Remote Desktop's entries are about a host, and their target is only the program."""
    out.say("host {remote_host}", short=True)
    local = out.lacks("remote_host")
    out.say("{target_path}", local, short=True)
    out.say("an item whose name is lost", local, out.lacks("target_path"), short=True)
    out.say("(partial path)", out.has("partial_path"), short=True)


def _entry_sentence(out: Formatter, meaning: str, kind: str, is_use: str) -> None:
    sentences = words.ENTRY_SENTENCES
    about_the_entry = out.among(meaning, *_without_subject(sentences, words.ENTRY_USES))
    _user_as_subject(out, is_use)
    out.say(f"{{{out.hide(out.look_up(meaning, words.ENTRY_VERBS), is_use)}}}", short=True)
    out.say(_part(out, meaning, sentences, "subject"), short=True)
    names = {key: name for key, (name, _) in words.ENTRY_KINDS.items()}
    out.say(f"{{{out.look_up(kind, names, 'Entry for')}}}", about_the_entry, short=True)
    _entry_target(out)
    of_one_program = out.not_among("application_identifier", QUICK_ACCESS)
    _program(out, "with", "with application", is_use, of_one_program)
    unknown = out.lacks("application_name"), out.lacks("application_identifier")
    out.say("with an unknown application", is_use, *unknown)
    _program(out, "in", "in the list of application", about_the_entry)
    out.say(_part(out, meaning, sentences, "verb"), short=True)
    out.say(_part(out, meaning, sentences, "note"))
    about_the_target = out.among(meaning, *words.TARGET_CHANGES)
    out.say("(named in a jump list entry)", about_the_target)
    out.say("({usage_summary})", out.not_among(kind, "pinned_only"))
    cautions = {key: caution for key, (_, caution) in words.ENTRY_KINDS.items()}
    out.say(f"{{{out.look_up(kind, cautions, '(no use recorded)')}}}")
    _later_path(out)
    _program(out, "Jump list:", "Jump list: AppID", about_the_target)
    shared = out.among("application_identifier", QUICK_ACCESS)
    out.say("Jump list: Quick Access, which does not record the program", is_use, shared)


def _entry() -> Formatter:
    out = Formatter(ENTRY, "OLECF Dest list entry", "OLECF")
    kind = _entry_kind(out)
    meaning = _entry_meaning(out, kind)
    _recovery(out)
    _entry_sentence(out, meaning, kind, out.among(meaning, *words.ENTRY_USES))
    out.say("Program: {target_path}", out.has("remote_host"))
    _command(out)
    out.say("{cloud_summary}")
    _volume(out)
    out.say("User: {user_profile}", out.not_among(meaning, *words.ENTRY_USES))
    _status(out)
    out.say("Machine: {machine_identifier}")
    out.say("Web address: {origin_url}")
    out.say("Entry: {entry_number}", short=True)
    out.say("Source path: {source_path}")
    _cautions(out)
    pin_status = out.look_up("pin_status", {-1: "Unpinned", 0: "Pinned"}, "UNKNOWN")
    out.say(f"Pin status: {{{pin_status}}}", out.stock, short=True)
    out.say("Hostname: {hostname}", out.stock)
    out.say("Path: {path}", out.stock, short=True)
    for piece in words.STOCK_DROIDS:
        out.say(piece, out.stock)
    return out


def _shell_item() -> Formatter:
    out = Formatter(SHELL_ITEM, "File entry shell item", "FILE")
    meaning = _meaning(out, SHELL_ITEM)
    _recovery(out)
    out.say("Path element {item_path}", short=True)
    out.say(_part(out, meaning, words.ITEM_SENTENCES, "verb"), short=True)
    out.say("(recorded in {origin})", out.ours, out.has("origin"))
    out.say("Name: {name}", out.stock)
    name = out.plasos_helper("shell_item_file_entry_name", "file_entry_name")
    out.say(f"Name: {{{name}}}", **_SHORT)
    out.say("Long name: {long_name}", out.stock)
    out.say("Localized name: {localized_name}")
    out.say("File reference: {file_reference}", out.ours, short=True)
    out.say("NTFS file reference: {file_reference}", out.stock, short=True)
    out.say("Shell item path: {shell_item_path}", out.stock)
    out.say("Origin: {origin}", out.stock, short=True)
    _cautions(out)
    # plaso's helper makes file_entry_name of these.
    out.hide("name", out.stock)
    out.hide("long_name", out.stock)
    return out


def _object_id() -> Formatter:
    out = Formatter(DROID, "System", "LOG")
    _recovery(out)
    out.say("Object ID", short=True)
    out.say("of {item_path}:", short=True)
    out.say("{uuid}", short=True)
    out.say("MAC address: {mac_address}")
    out.say("({mac_vendor})")
    out.say("Origin: {origin}", short=True)
    out.say("(the time is the ID's, not the file's)")
    _cautions(out)
    return out


def messages_text() -> str:
    return _HEAD + "".join(each().text() for each in (_link, _entry, _shell_item, _object_id))


if __name__ == "__main__":
    formatters.MESSAGES.write_text(messages_text(), encoding="utf-8")
