"""`linktrail show`: every decoded field, or a line for each link and entry."""

from linktrail.cli.show.command import show

__all__ = ["show"]
