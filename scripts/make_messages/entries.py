"""The message of a DestList entry."""

from linktrail.timeline.events import ENTRY
from linktrail.timeline.uses import QUICK_ACCESS
from scripts.make_messages import pieces, words
from scripts.make_messages.rules import Formatter
from scripts.make_messages.words import UNDATED


def _entry_kind(out: Formatter) -> str:
    """The entry's use_evidence. Release 1.0.0 has none, and its count must tell."""
    kind = out.either("linktrail_version", "listed")
    counted = out.either("linktrail_version", "used")
    out.replace(counted, out.look_up("access_count", {0: "listed"}, "used"))
    out.replace(kind, out.hide(counted, out.among("linktrail_version", "1.0.0")))
    return out.replace(kind, "use_evidence")


def _entry_meaning(out: Formatter, kind: str) -> str:
    meaning = pieces.meaning_of_time(out, ENTRY, "modification_time")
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
    about_the_entry = out.among(meaning, *pieces.without_subject(sentences, words.ENTRY_USES))
    pieces.say_user(out, is_use)
    out.say(f"{{{out.hide(out.look_up(meaning, words.ENTRY_VERBS), is_use)}}}", short=True)
    out.say(pieces.sentence_part(out, meaning, sentences, "subject"), short=True)
    names = {key: name for key, (name, _) in words.ENTRY_KINDS.items()}
    out.say(f"{{{out.look_up(kind, names, 'Entry for')}}}", about_the_entry, short=True)
    _entry_target(out)
    of_one_program = out.not_among("application_identifier", QUICK_ACCESS)
    pieces.say_program(out, "with", "with application", is_use, of_one_program)
    unknown = out.lacks("application_name"), out.lacks("application_identifier")
    out.say("with an unknown application", is_use, *unknown)
    pieces.say_program(out, "in", "in the list of application", about_the_entry)
    out.say(pieces.sentence_part(out, meaning, sentences, "verb"), short=True)
    out.say(pieces.sentence_part(out, meaning, sentences, "note"))
    about_the_target = out.among(meaning, *words.TARGET_CHANGES)
    out.say("(named in a jump list entry)", about_the_target)
    out.say("({usage_summary})", out.not_among(kind, "pinned_only"))
    cautions = {key: caution for key, (_, caution) in words.ENTRY_KINDS.items()}
    out.say(f"{{{out.look_up(kind, cautions, '(no use recorded)')}}}")
    pieces.say_later_path(out)
    pieces.say_program(out, "Jump list:", "Jump list: AppID", about_the_target)
    shared = out.among("application_identifier", QUICK_ACCESS)
    out.say("Jump list: Quick Access, which does not record the program", is_use, shared)


def entry_formatter() -> Formatter:
    out = Formatter(ENTRY, "OLECF Dest list entry", "OLECF")
    kind = _entry_kind(out)
    meaning = _entry_meaning(out, kind)
    pieces.say_recovery(out)
    _entry_sentence(out, meaning, kind, out.among(meaning, *words.ENTRY_USES))
    out.say("Program: {target_path}", out.has("remote_host"))
    pieces.say_command(out)
    out.say("{cloud_summary}")
    pieces.say_volume(out)
    out.say("User: {user_profile}", out.not_among(meaning, *words.ENTRY_USES))
    pieces.say_status(out)
    out.say("Machine: {machine_identifier}")
    out.say("Web address: {origin_url}")
    out.say("Entry: {entry_number}", short=True)
    out.say("Source path: {source_path}")
    pieces.say_cautions(out)
    pin_status = out.look_up("pin_status", {-1: "Unpinned", 0: "Pinned"}, "UNKNOWN")
    out.say(f"Pin status: {{{pin_status}}}", out.stock, short=True)
    out.say("Hostname: {hostname}", out.stock)
    out.say("Path: {path}", out.stock, short=True)
    for piece in words.STOCK_DROIDS:
        out.say(piece, out.stock)
    return out
