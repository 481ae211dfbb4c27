"""An action: the use that stands for it, and those that support it."""

from dataclasses import dataclass
from typing import Generic

from linktrail.findings.actions.use import Kind, Naming, T, Use


@dataclass(slots=True, eq=False)
class Action(Generic[T]):
    of_item: list[Use[T]]  # the one that stands for the action comes first
    of_folder: list[Use[T]]  # Windows notes the item's parent folder too

    @property
    def main(self) -> Use[T]:
        return self.of_item[0]

    @property
    def time(self) -> int:
        return self.of_item[0].time

    @property
    def uses(self) -> list[Use[T]]:
        return self.of_item + self.of_folder

    @property
    def record_count(self) -> int:
        """How many records support it, with the main one. A record's copies add nothing."""
        return len({(use.record, use.application) for use in self.uses})

    @property
    def later_path(self) -> list[Use[T]]:
        """The uses whose path may be one that the item reached only afterwards.

        Quick Access follows a file that moves, and the program's own entry keeps the path.
        """
        paths_at_the_time = {
            use.path
            for use in self.of_item
            if use.kind is Kind.PROGRAM_ENTRY and use.naming is Naming.PATH and not use.is_refreshed
        }

        def has_followed(use: Use[T]) -> bool:
            is_whole = use.kind is Kind.QUICK_ACCESS and use.naming is Naming.PATH
            return is_whole and bool(paths_at_the_time) and use.path not in paths_at_the_time

        of_item = [use for use in self.of_item if use.is_refreshed or has_followed(use)]
        return of_item + [use for use in self.of_folder if use.is_refreshed]
