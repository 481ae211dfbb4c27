"""One action, one row: the uses that one opening of an item left in several records.

psort, `timeline --distinct` and the report all group by this package, and so they agree.
"""

from linktrail.findings.actions.action import Action
from linktrail.findings.actions.grouping import group_sorted_uses, group_uses
from linktrail.findings.actions.use import ATTRIBUTES_READ, Use, use_of

TAG = "distinct_use"  # on the row that stands for an action

__all__ = ["ATTRIBUTES_READ", "TAG", "Action", "Use", "group_sorted_uses", "group_uses", "use_of"]
