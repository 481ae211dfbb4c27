"""The names of an image's segment files: E01 to E99, then EAA to EZZ, FAA and so on to ZZZ."""

import re
from collections.abc import Iterable
from string import ascii_lowercase

# Version 2 puts an x after the first letter. L is for logical evidence, and S for SMART.
_FIRST = re.compile(r"(.*\.)([els])(x?)01", re.IGNORECASE | re.DOTALL)
_LAST_IN_DIGITS = 99


def is_first(name: str) -> bool:
    return bool(_FIRST.fullmatch(name))


def _number(extension: str, letter: str, version_mark: str) -> int | None:
    """Return which segment a lower-case extension names, in a set that starts with `letter`."""
    if in_digits := re.fullmatch(f"{letter}{version_mark}([0-9]{{2}})", extension):
        return int(in_digits[1])
    if not (in_letters := re.fullmatch(f"([{letter}-z]){version_mark}([a-z])([a-z])", extension)):
        return None
    high, middle, low = map(ascii_lowercase.index, in_letters.groups())
    high -= ascii_lowercase.index(letter)
    return _LAST_IN_DIGITS + 1 + (high * 26 + middle) * 26 + low


def later_segments(first: str, names: Iterable[str]) -> dict[int, str]:
    """Return the names that could go on from the first segment, by number.

    That includes `disk.txt` and `disk.log`: only a segment's header tells them apart.
    """
    if not (match := _FIRST.fullmatch(first)):
        return {}
    stem, letter, version_mark = match[1], match[2].lower(), match[3].lower()
    # Of `disk.E02` and `disk.e02`, the one in the first segment's case comes last, and stays.
    beside = sorted((name for name in names if name.startswith(stem)), reverse=match[2].isupper())
    numbered = {_number(name[len(stem) :].lower(), letter, version_mark): name for name in beside}
    return {number: name for number, name in numbered.items() if number and number > 1}


def certain_segments(first: str, names: Iterable[str]) -> list[str]:
    """Return the later segments that their names give away: in letters, only up to a gap."""
    candidates = later_segments(first, names)
    last = _LAST_IN_DIGITS
    while last in candidates:
        last += 1
    return [name for number, name in sorted(candidates.items()) if number <= last]
