"""The few findings that deserve a look first, each as a plain sentence."""

from linktrail.findings.findings import Findings
from linktrail.findings.headlines import places, shortcuts
from linktrail.findings.headlines.model import Headline

__all__ = ["Headline", "headlines"]

_BY_WEIGHT = (
    *(shortcuts.flagged, shortcuts.decoded, shortcuts.cleared, places.travelled),
    *(places.renamed_copies, places.copies, places.moves, shortcuts.startup),
    *(places.gone, places.recovered, places.removable, shortcuts.remote_desktop),
)


def headlines(findings: Findings) -> list[Headline]:
    """Return one finding of each kind that the case has, the weightiest kinds first."""
    return [each for find in _BY_WEIGHT for each in find(findings)]
