"""Cases made from built files, through the event builder that the plugin and the command share."""

from linktrail.findings.case import Case
from linktrail.findings.findings import Findings
from linktrail.findings.origins import of_row
from linktrail.findings.tables import all_tables
from linktrail.output import method, text_report
from tests.builder.basics import microseconds
from tests.builder.links import Volume, link_to
from tests.builder.lists import automatic
from tests.support import AUTOMATIC, Read

RECENT = r"NTFS:\Users\jon\AppData\Roaming\Microsoft\Windows\Recent"
QUICK_ACCESS = "5f7b5f1e01b83767.automaticDestinations-ms"
STICK = Volume(0x307A8A81, "KINGSTON", 2)
PERIOD = "2026-03-01T08:00:00Z/2026-04-11T18:00:07Z"
_DESCRIPTIONS = {
    "creation_time": "Creation Time",
    "modification_time": "Content Modification Time",
    "access_time": "Last Access Time",
}


def add_file(case, name, data, source="pc.E01 p1", folder=RECENT, times=None, **attributes):
    """`times` and `attributes` go to each link and entry, as a file's provenance_of would."""
    attributes = {"user_profile": "jon", **attributes}
    origin = of_row(attributes, source=source, display_name=rf"{folder}\{name}")
    for event in Read(data, name).events:
        values = {"data_type": event.data_type, **event.attributes, **attributes}
        own = {_DESCRIPTIONS.get(kind, kind): time.microseconds for kind, time in event.times}
        given = {description: microseconds(time) for description, time in (times or {}).items()}
        for description, time in (own | given or {"Not a time": 0}).items():
            case.add(values, origin, time, description)
    return case


def _of_user(user):
    return {"folder": RECENT.replace("jon", user), "user_profile": user}


def add_shortcut(case, path, first, latest=None, *, user="jon", link=None, times=None, **others):
    """Add a Recent shortcut with its original times."""
    name = path.rpartition("\\")[2] + ".lnk"
    uses = {"First Use Time": first, "Latest Use Time": latest or first, **(times or {})}
    recent = {"found_in": "recent", "use_evidence": "used", "time_source": "file_system"}
    facts = _of_user(user) | recent | others
    return add_file(case, name, link or link_to(path, size=0), times=uses, **facts)


def add_list(case, *entries, name=AUTOMATIC, user="jon", **others):
    return add_file(case, name, automatic(list(entries)), **_of_user(user), **others)


def add_journal_row(case, target, time, description="Journal Use Time", user="jon", **others):
    """Add what the journal says of a shortcut. A bare name is all that is left of its target."""
    name = target.rpartition("\\")[2]
    values = {
        "data_type": "windows:lnk:link",
        "linktrail_version": "1.2.0",
        "target_path": target,
        "target_source": "shortcut_name" if name == target else "link_info",
        "time_source": "journal",
        "use_evidence": "used",
        "found_in": "recent",
        "user_profile": user,
        "source_path": rf"{RECENT.replace('jon', user).partition(':')[2]}\{name}.lnk",
        "journal_period": PERIOD,
        **others,
    }
    origin = of_row(values, source="pc.E01 p1", display_name=r"NTFS:\$Extend\$UsnJrnl:$J")
    case.add(values, origin, microseconds(time), description)
    return case


def text_of(findings):
    return text_report.render(findings, method.Run())


def findings_of(*links):
    case = Case()
    for number, link in enumerate(links):
        add_file(case, f"{number}.lnk", link)
    return Findings(case)


def rows(case, title):
    findings = case if isinstance(case, Findings) else Findings(case)
    return next(each.rows for each in all_tables(findings) if each.title.startswith(title))


def cells(case, title, *columns):
    return [tuple(row.cells[column] for column in columns) for row in rows(case, title)]
