"""Where the definitions that linktrail ships are."""

from pathlib import Path

FOLDER = Path(__file__).parent
MESSAGES = FOLDER / "messages.yaml"
TIME_MAPPINGS = FOLDER / "timeliner.yaml"
TAG_RULES = FOLDER / "tag_linktrail.txt"

# What users hand to other programs, by the names that `linktrail info` takes.
SHIPPED = {
    "filter": FOLDER / "filter_linktrail.yaml",
    "tags": TAG_RULES,
    "messages": MESSAGES,
    "timesketch-templates": FOLDER / "timesketch" / "search_templates",
    "timesketch-tags": FOLDER / "timesketch" / "tags.yaml",
}
