"""The messages of a shell item and of an object ID."""

from linktrail.timeline.events import DROID, SHELL_ITEM
from scripts.make_messages import pieces, words
from scripts.make_messages.rules import Formatter


def shell_item_formatter() -> Formatter:
    out = Formatter(SHELL_ITEM, "File entry shell item", "FILE")
    meaning = pieces.meaning_of_time(out, SHELL_ITEM)
    pieces.say_recovery(out)
    out.say("Path element {item_path}", short=True)
    out.say(pieces.sentence_part(out, meaning, words.ITEM_SENTENCES, "verb"), short=True)
    out.say("(recorded in {origin})", out.ours, out.has("origin"))
    out.say("Name: {name}", out.stock)
    name = out.plasos_helper("shell_item_file_entry_name", "file_entry_name")
    out.say(f"Name: {{{name}}}", **pieces.SHORT_ONLY)
    out.say("Long name: {long_name}", out.stock)
    out.say("Localized name: {localized_name}")
    out.say("File reference: {file_reference}", out.ours, short=True)
    out.say("NTFS file reference: {file_reference}", out.stock, short=True)
    out.say("Shell item path: {shell_item_path}", out.stock)
    out.say("Origin: {origin}", out.stock, short=True)
    pieces.say_cautions(out)
    # plaso's helper makes file_entry_name of these.
    out.hide("name", out.stock)
    out.hide("long_name", out.stock)
    return out


def object_id_formatter() -> Formatter:
    out = Formatter(DROID, "System", "LOG")
    pieces.say_recovery(out)
    out.say("Object ID", short=True)
    out.say("of {item_path}:", short=True)
    out.say("{uuid}", short=True)
    out.say("MAC address: {mac_address}")
    out.say("({mac_vendor})")
    out.say("Origin: {origin}", short=True)
    out.say("(the time is the ID's, not the file's)")
    pieces.say_cautions(out)
    return out
