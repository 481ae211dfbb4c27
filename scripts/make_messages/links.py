"""The message of a link."""

from linktrail.timeline.events import LINK
from scripts.make_messages import pieces, words
from scripts.make_messages.rules import Formatter


def _link_meaning(out: Formatter) -> str:
    meaning = pieces.meaning_of_time(out, LINK)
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
    pieces.say_user(out, is_use)
    out.say("used", is_use, short=True)
    out.say(pieces.sentence_part(out, meaning, sentences, "subject"), short=True)
    about_the_link = out.among(meaning, *pieces.without_subject(sentences, words.LINK_USES))
    out.say(f"{{{_link_kind(out, 0)}}}", about_the_link, short=True)
    out.say("[{description}]", out.stock, short=True)
    out.say("{target_path}")
    out.say(
        f"{{{out.plasos_helper('windows_shortcut_linked_path', 'linked_path')}}}",
        **pieces.SHORT_ONLY,
    )
    out.say("(no readable target)", out.lacks("target_path"))
    out.say("(partial path)", out.has("partial_path"), short=True)
    out.say(pieces.sentence_part(out, meaning, sentences, "verb"), short=True)
    by_journal = out.among("application_source", "journal")
    pieces.say_program(out, "probably with", "probably with application", by_journal)
    out.say(pieces.sentence_part(out, meaning, sentences, "note"))
    holder = _link_kind(out, 1)
    file_times = (key for key in sentences if key.removeprefix("program's ") in words.FILE_TIMES)
    out.say(f"(a file time kept in {{{holder}}})", out.among(meaning, *file_times))
    out.say(f"(named in {{{holder}}})", out.among(meaning, *words.TARGET_CHANGES))


def link_formatter() -> Formatter:
    out = Formatter(LINK, "Windows Shortcut", "LNK")
    meaning = _link_meaning(out)
    pieces.say_recovery(out)
    _link_sentence(out, meaning, out.has("use_kind"))
    name_only = out.among("target_source", "shortcut_name")
    not_said = out.not_among(meaning, "journal use of a name")
    out.say("(only the shortcut's name is left; folder unknown)", name_only, not_said)
    out.say("(made by Windows itself)", out.among("use_evidence", "automatic"))
    indirect = "(through a program, whose times, attributes and machine these are)"
    out.say(indirect, out.among("target_source", "arguments"))
    pieces.say_later_path(out)
    out.say("Remote host: {remote_host}")
    pieces.say_command(out)
    out.say("{shown_arguments}", **pieces.SHORT_ONLY)
    pieces.say_program(
        out, "Jump list:", "Jump list: AppID", out.not_among("application_source", "journal")
    )
    out.say("Category: {category}")
    out.say("{cloud_summary}")
    out.say("User: {user_profile}", out.lacks("use_kind"))
    pieces.say_status(out)
    pieces.say_volume(out)
    _link_details(out)
    pieces.say_cautions(out)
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
    out.say("{command_line_arguments}", out.stock, **pieces.SHORT_ONLY)
    # plaso's helper makes linked_path of the first of these that has a value.
    out.replace("local_path", "target_path")
    out.hide("network_path", out.stock)
    out.hide("relative_path", out.stock)
