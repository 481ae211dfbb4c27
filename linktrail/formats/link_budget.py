"""Decoding the many links of one file within the limits for a file."""

from linktrail.formats import limits, link_header
from linktrail.formats.context import Problem
from linktrail.formats.shell_items.item import SharedItems
from linktrail.formats.shell_link import Link, decode_link


class LinkBudget:
    """Decodes links until a limit is in sight, and then says so once in `problems`."""

    def __init__(self, code_page: str, problems: list[Problem], file: bytes = b"") -> None:
        self.code_page = code_page
        self.exhausted = False
        self._problems = problems
        self._expected_links = file.count(link_header.SIGNATURE)
        self._links = 0
        self._parts = 0
        self._shared_items: SharedItems = {}
        self._latest_proven: str | None = None  # one machine wrote all links of a list
        self._last_offset = -1  # a damaged link is decoded more than once, and counts once

    def expect(self, links: int) -> None:
        """Reckon with at least this many links, whatever the file's signatures say."""
        self._expected_links = max(self._expected_links, links)

    def decode(self, data: bytes, offset: int, known_path: str = "") -> Link | None:
        """Return the link that lies at `offset` of the file, or None past a limit."""
        if self.exhausted:
            return None
        if offset != self._last_offset:
            if limit := self._limit_in_sight():
                self.exhausted = True
                self._problems.insert(0, Problem(offset, limits.on_course_past(limit, "links")))
                return None
            self._links += 1
            self._last_offset = offset
        link, parts = decode_link(
            data, self.code_page, known_path, self._shared_items, likely=self._latest_proven
        )
        if link.proven_code_pages:
            self._latest_proven = link.code_page
        self._parts += parts
        return link

    def _limit_in_sight(self) -> str | None:
        all_links = max(self._expected_links, self._links + 1)
        if all_links > limits.LIST_RECORDS and self._links >= limits.sample_of(limits.LIST_RECORDS):
            return f"{limits.LIST_RECORDS:,} links in one file"
        if limits.is_on_course_past(limits.FILE_PARTS, self._parts, self._links / all_links):
            return f"{limits.FILE_PARTS:,} items, blocks and properties in one file"
        return None
