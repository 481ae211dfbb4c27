"""What the messages of several data types share."""

from collections.abc import Mapping

import yaml

from linktrail import formatters
from scripts.make_messages import words
from scripts.make_messages.rules import Formatter
from scripts.make_messages.words import STOCK, UNDATED, UNSPLIT, Sentence

SHORT_ONLY = {"short": True, "long": False}
_UNSPLIT_RELEASES = "1.0.0", "1.1.0"  # their events hold times of several meanings


def _time_names(data_type: str) -> list[str]:
    definitions = yaml.safe_load_all(formatters.TIME_MAPPINGS.read_text("utf-8"))
    (mappings,) = (each for each in definitions if each["data_type"] == data_type)
    return [each["name"] for each in mappings["attribute_mappings"]]


def meaning_of_time(out: Formatter, data_type: str, *always_alone: str) -> str:
    """The name of the event's time. No release has put others beside those `always_alone`."""
    meaning, names = out.either("data_type", UNDATED, UNDATED), _time_names(data_type)
    for name in names:
        out.replace(meaning, out.either(name, name))
    unsplit = {name: UNSPLIT for name in names if name not in always_alone}
    out.refine(meaning, unsplit, out.among("linktrail_version", *_UNSPLIT_RELEASES))
    out.replace(meaning, out.either("linktrail_version", None, STOCK))
    return meaning


def sentence_part(
    out: Formatter, meaning: str, sentences: Mapping[str, Sentence], part: str
) -> str:
    """A piece with one part of the meaning's sentence."""
    table = {key: getattr(sentence, part) for key, sentence in sentences.items()}
    return f"{{{out.look_up(meaning, table | {STOCK: None})}}}"


def without_subject(sentences: Mapping[str, Sentence], uses: Mapping[str, Sentence]) -> list[str]:
    return [key for key, sentence in sentences.items() if not sentence.subject and key not in uses]


def say_recovery(out: Formatter) -> None:
    out.say(f"[Recovered {{{out.look_up('recovered_from', words.RECOVERY)}}}]", short=True)


def say_user(out: Formatter, is_use: str) -> None:
    out.say("User {user_profile}", is_use, short=True)
    out.say("An unknown user", is_use, out.lacks("user_profile"), short=True)


def say_program(out: Formatter, named: str, unnamed: str, *conditions: str) -> None:
    out.say(f"{named} {{application_name}}", *conditions)
    out.say(f"{unnamed} {{application_identifier}}", out.lacks("application_name"), *conditions)


def say_later_path(out: Formatter) -> None:
    later = "(Windows rewrote the link after the use, so the path and volume may be later ones)"
    out.say(later, out.has("link_refreshed"))


def say_command(out: Formatter) -> None:
    out.say("Indicators: {indicator_summary}")
    out.say("Arguments: {shown_arguments}")
    out.say("Also names: {other_targets}")
    out.say("Title: {title}")


def say_status(out: Formatter) -> None:
    out.say(f"Target: {{{out.look_up('target_status', words.STATUSES)}}}")
    out.say("to {current_path}")


def say_volume(out: Formatter) -> None:
    known = out.has("volume_serial")
    out.say("Volume:", known)
    out.say("{volume_label}", known, out.has("volume_label"))
    out.say("{volume_serial}")
    out.say(f"{{{out.hide(out.look_up('drive_type', words.DRIVES, 'of unknown type'), known)}}}")
    out.say("Mapped drive: {mapped_drive}")
    out.say("(came from another volume)", out.has("left_birth_volume"))


def say_cautions(out: Formatter) -> None:
    out.say("(code page not proven, so text may be garbled)", out.has("uncertain_text"))
    out.say("Damaged: {damage}")
