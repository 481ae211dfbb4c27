"""`linktrail report`: from its sources, scope and selection to a page or a text."""

from linktrail.cli.report.command import write_report

__all__ = ["write_report"]
