"""Which application a jump list belongs to, and how sure that is."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from linktrail.evidence.records import JumpList
from linktrail.files.places import profile_name
from linktrail.files.provenance import Source
from linktrail.formats.shell_link import Link
from linktrail.names import app_id, applications
from linktrail.names.user_names import user_file
from linktrail.targets import keys
from linktrail.targets.candidates import is_key
from linktrail.targets.target import find_target
from linktrail.timeline.indicators import starts_host

_PROGRAM_ENDINGS = (".exe", ".com", ".scr", ".bat", ".cmd", ".msc", ".cpl", "%comspec%")
_LONGEST_PROGRAM = 1024
_MOST_PROGRAMS = 2000
_MOST_GUESSED_AT = 20  # programs, for which less likely texts are hashed too
_MOST_PROFILES = 3


class Application(NamedTuple):
    """docs/events.md has the values of `source`."""

    identifier: str | None = None
    name: str | None = None
    source: str | None = None


def program_name(path_or_identifier: str) -> str:
    """Return a program's file name, or an AppUserModelID as it is."""
    return path_or_identifier.replace("/", "\\").rpartition("\\")[2]


def _handlers(link: Link) -> Iterator[str]:
    for id_list in link.id_lists:
        last = id_list.items[-1]
        yield from filter(None, (last.detail("handler"), last.detail("handler_identifier")))


def _model_ids(link: Link) -> Iterator[str]:
    of_items = [id_list.items[-1].properties for id_list in link.id_lists]
    for properties in (link.properties, *of_items):
        if identifier := keys.text_of(keys.by_key(properties), keys.APP_USER_MODEL_ID):
            yield identifier


def _program_of_command(command: str) -> str:
    end = command.lower().find(".exe")
    return command[: end + len(".exe")] if end >= 0 else ""


def _may_be_program(path: str) -> bool:
    is_store_application = "!" in path
    return is_store_application or path.lower().endswith(_PROGRAM_ENDINGS)


def _paths(link: Link) -> Iterator[str]:
    index = keys.by_key(link.properties)
    yield from (each.path for each in find_target(link, None, index).candidates)
    yield link.icon_location or ""
    yield _program_of_command(keys.text_of(index, keys.RELAUNCH_COMMAND) or "")


def _mentions(jump_list: JumpList) -> Iterator[str]:
    for stored in jump_list.links:
        yield from _handlers(stored.link)
        yield from _model_ids(stored.link)
        yield from filter(_may_be_program, (path.strip('" ') for path in _paths(stored.link)))
    yield from filter(_may_be_program, (each.entry.path for each in jump_list.entries))


def _programs(jump_list: JumpList) -> list[str]:
    """Return the paths and AppUserModelIDs of the programs that a list mentions."""
    distinct = dict.fromkeys(_mentions(jump_list))
    return [text for text in islice(distinct, _MOST_PROGRAMS) if len(text) < _LONGEST_PROGRAM]


def _profiles(jump_list: JumpList, source: Source) -> list[str]:
    """Return whose list it may be: by where it lies, and by the paths that are in it."""
    paths = [each.entry.path for each in jump_list.entries]
    paths += [info.local_path or "" for each in jump_list.links if (info := each.link.link_info)]
    names = Counter(filter(None, map(profile_name, paths)))
    by_place = source.location.user, profile_name(source.display_name)
    likeliest = [*by_place, *dict(names.most_common(_MOST_PROFILES))]
    return [*dict.fromkeys(filter(None, likeliest))]


def _guesses(program: str, profiles: list[str]) -> Iterator[str]:
    """Yield less likely texts. A wrong one names nothing, since the hash must still be equal."""
    yield from filter(None, (app_id.in_profile(program, profile) for profile in profiles))
    yield from app_id.in_any_system_folder(program)
    stem = program_name(program).rpartition(".")[0]
    yield from (stem, f"electron.app.{stem}", f"com.squirrel.{stem}.{stem}")


def _own_program(identifier: str, jump_list: JumpList, profiles: list[str]) -> str | None:
    """Return the program that the list mentions and that hashes to its AppID."""
    programs = _programs(jump_list)
    for program in programs:
        if identifier in app_id.candidate_app_ids(program):
            return program
    for program in programs[:_MOST_GUESSED_AT]:
        if identifier in map(app_id.compute_app_id, _guesses(program, profiles)):
            return program
    return None


def _proven(identifier: str, jump_list: JumpList, source: Source) -> Application | None:
    if name := applications.application_name(identifier):
        return Application(identifier, name, "user" if identifier in user_file().names else "table")
    profiles = _profiles(jump_list, source)
    for profile in profiles:
        if name := applications.application_in_profile(identifier, profile):
            return Application(identifier, name, "table")
    if program := _own_program(identifier, jump_list, profiles):
        return Application(identifier, program_name(program), "list")
    if source.find_program and (program := source.find_program(identifier)):
        return Application(identifier, program_name(program), "run")
    return None


def _started_programs(link: Link) -> Iterator[str]:
    """A list's tasks and pages are links to its own program, with arguments."""
    if link.arguments:
        target = find_target(link, None, keys.by_key(link.properties))
        if target.best and target.best.path.lower().endswith(".exe") and not starts_host(target):
            yield target.best.path


def _usual(jump_list: JumpList, programs: Callable[[Link], Iterator[str]]) -> str | None:
    """Return the program that most of the links which have one name."""
    named = Counter(name for each in jump_list.links for name in islice(programs(each.link), 1))
    return next((name for name, count in named.items() if 2 * count > named.total()), None)


def _lists_no_files(jump_list: JumpList) -> bool:
    """Among files, a program would be just another item."""
    return all(is_key(each.entry) for each in jump_list.entries if not each.recovered_from)


def find_application(jump_list: JumpList, source: Source) -> Application:
    """Name a list's application by a text that hashes to its AppID, or else by its links."""
    identifier = applications.app_id_from_file_name(source.original_name)
    if identifier and (proven := _proven(identifier, jump_list, source)):
        return proven
    program = _usual(jump_list, _handlers)
    if not program and _lists_no_files(jump_list):
        program = _usual(jump_list, _started_programs)
    if program:
        return Application(identifier, f"{program_name(program)} (inferred)", "inferred")
    return Application(identifier)
