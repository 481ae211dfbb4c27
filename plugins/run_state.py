"""What the parsers must know of a run and cannot ask plaso's mediator for. The fixes fill it in."""

from typing import Any, ClassVar


class RunState:
    """One per process. What an image's registry says is kept by its volume's path specification."""

    code_pages: ClassVar[dict[Any, str]] = {}
    preferred_code_page: str | None = None
    preferred_time_zone: str | None = None
    knows_time_zone = False  # whether it is known that the user gave that one, or none
    handled = False  # whether one of our parsers has taken the current data stream

    @classmethod
    def learn_time_zone(cls, preferred: str | None) -> None:
        cls.preferred_time_zone, cls.knows_time_zone = preferred, True
