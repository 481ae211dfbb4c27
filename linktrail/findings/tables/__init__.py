"""The findings as tables, for the text report and the page alike."""

from linktrail.findings.findings import Findings
from linktrail.findings.tables import (
    actions,
    clearing,
    items,
    journal,
    lists,
    media,
    movement,
    sources,
)
from linktrail.findings.tables.model import Table


def all_tables(findings: Findings) -> list[Table]:
    return [
        sources.systems(findings),
        journal.journals(findings),
        actions.actions(findings),
        media.volumes(findings),
        media.shares(findings),
        media.devices(findings),
        media.items(findings),
        media.machines(findings),
        lists.applications(findings),
        movement.trails(findings),
        movement.copies(findings),
        movement.renamed_copies(findings),
        movement.gone_and_moved(findings),
        journal.changes(findings),
        clearing.cleared(findings),
        lists.gaps(findings),
        items.recovered(findings),
        items.startup(findings),
        items.flagged(findings),
        items.decoded(findings),
        items.damaged(findings),
    ]
