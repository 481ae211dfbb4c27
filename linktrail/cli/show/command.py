"""Which files `show` prints, and in which form."""

import json
import sys
import unicodedata
from argparse import Namespace
from collections.abc import Sequence
from fnmatch import fnmatchcase

from linktrail.cli.progress import Progress
from linktrail.cli.reading import read_sources
from linktrail.cli.show import layout
from linktrail.cli.show.describe import describe
from linktrail.cli.show.short import describe_shortly
from linktrail.files.options import Options
from linktrail.files.selection import File
from linktrail.printable import counted


class _PathFilter:
    """Passes the files whose path holds one of the patterns, or all if there is none."""

    def __init__(self, patterns: Sequence[str]) -> None:
        self.left_out = 0
        self._patterns = [f"*{_comparable(each).replace('[', '[[]')}*" for each in patterns]

    def __call__(self, file: File) -> bool:
        path = _comparable(file.display_name)
        is_wanted = not self._patterns or any(fnmatchcase(path, each) for each in self._patterns)
        self.left_out += not is_wanted
        return is_wanted


def _comparable(path: str) -> str:
    return unicodedata.normalize("NFC", path).lower().replace("\\", "/")


def show(arguments: Namespace, options: Options, progress: Progress) -> None:
    is_wanted = _PathFilter(arguments.match or ())
    description = describe_shortly if arguments.short else describe
    print_text = layout.print_short if arguments.short else layout.print_all
    before = "["
    for found in read_sources(options, progress, is_wanted):
        described = description(found, progress)
        progress.clear()
        if arguments.json:
            print(before, json.dumps(described, indent=1), sep="\n", end="")
            before = ","
        else:
            print_text(described)
    if arguments.json:
        print("[]" if before == "[" else "\n]")
    sys.stdout.flush()
    if is_wanted.left_out and not progress.files:
        progress.note(f"note: --match left out all {counted(is_wanted.left_out, 'file')}")
