"""A link's comment and further paths, for the outputs that print only a message."""

from linktrail.formats.extra_blocks import Environment
from linktrail.formats.shell_link import Link
from linktrail.printable import SHORT, clean
from linktrail.targets.resources import readable
from linktrail.timeline.attributes import Attribute


def link_summary(link: Link, target: Attribute | None) -> str | None:
    """Return each text with its label, but none that merely repeats the target."""
    info, environment = link.link_info, link.block(Environment)
    texts = {
        "Comment": link.description,
        "Local path": info.local_path if info else None,
        "Network path": info.network_path if info else None,
        "Environment path": environment.text if environment else None,
        "Relative path": link.relative_path,
        "Working dir": link.working_directory,
        "Icon": link.icon_location,
    }
    others = {
        label: clean(readable(text), SHORT)
        for label, text in texts.items()
        if text and text != target
    }
    return clean(" ".join([f"{label}: {text}" for label, text in others.items()])) or None
