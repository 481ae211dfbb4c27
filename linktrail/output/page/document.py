"""Filling the page's template."""

from functools import cache

import jinja2
from markupsafe import Markup

from linktrail.findings import wording
from linktrail.findings.findings import Findings
from linktrail.findings.tables.model import When
from linktrail.findings.zones import UTC, Zone
from linktrail.output import method
from linktrail.output.page import assets
from linktrail.output.page.data import PageData, seconds
from linktrail.output.page.layout import Layout
from linktrail.output.page.overview import overview
from linktrail.printable import escape
from linktrail.version import VERSION


def _visible(value: object) -> object:
    """Markup is ours. In other text, what a browser would hide or obey is written as an escape."""
    return escape(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _written(time: When, zone: Zone) -> str:
    """Write a time as the script does, for a reader whose browser does not run it."""
    date, _, clock = zone.iso(time, "seconds").partition("T")
    return f"{date} {clock[:8]} {UTC if zone.name == UTC else clock[8:]}"


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_visible,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    environment.filters.update(seconds=seconds, written=_written, grouped="{:,}".format)
    environment.tests["time"] = lambda value: isinstance(value, When)
    return environment.get_template("page.html")


def render(findings: Findings, run: method.Run) -> str:
    script, style = assets.script(), assets.style()
    layout = Layout(findings)
    summary = overview(findings, run, layout)
    return _template().render(
        version=VERSION,
        policy=Markup(assets.security_policy(script, style)),
        script=Markup(script),
        style=Markup(style),
        has_records=bool(findings.records),
        has_warnings=bool(run.warnings),
        limitations=[*method.limitations(findings)],
        overview=summary,
        title=run.case or summary.subject,
        zone=findings.scope.zone,
        marked=run.marked,
        layout=layout,
        explained_marks=wording.explained_marks(findings.actions),
        account=method.account(run, findings),
        data=PageData(findings).as_json(layout, summary.headlines, run.marked),
    )
