"""Cases made from built files, through the event builder that the plugin and the command share."""

from linktrail.findings.case import Case
from linktrail.findings.findings import Findings
from linktrail.findings.origins import Origin
from linktrail.findings.tables import all_tables
from tests.builder.basics import microseconds
from tests.support import Read

RECENT = r"NTFS:\Users\jon\AppData\Roaming\Microsoft\Windows\Recent"
_DESCRIPTIONS = {
    "creation_time": "Creation Time",
    "modification_time": "Content Modification Time",
    "access_time": "Last Access Time",
}


def add_file(case, name, data, source="pc.E01 p1", folder=RECENT, times=None, **attributes):
    """`times` and `attributes` go to each link and entry, as a file's provenance_of would."""
    origin = Origin(source, rf"{folder}\{name}", host=attributes.get("source_host", ""))
    for event in Read(data, name).events:
        values = {"data_type": event.data_type, **event.attributes, **attributes}
        own = {_DESCRIPTIONS.get(kind, kind): time.microseconds for kind, time in event.times}
        given = {description: microseconds(time) for description, time in (times or {}).items()}
        for description, time in (own | given or {"Not a time": 0}).items():
            case.add(values, origin, time, description)
    return case


def findings_of(*links):
    case = Case()
    for number, link in enumerate(links):
        add_file(case, f"{number}.lnk", link)
    return Findings(case)


def rows(case, title):
    return next(each.rows for each in all_tables(Findings(case)) if each.title.startswith(title))


def cells(case, title, *columns):
    return [tuple(row.cells[column] for column in columns) for row in rows(case, title)]
