"""Where the definitions that linktrail ships are."""

from pathlib import Path

FOLDER = Path(__file__).parent
MESSAGES = FOLDER / "messages.yaml"
TIME_MAPPINGS = FOLDER / "timeliner.yaml"
TAG_RULES = FOLDER / "tag_linktrail.txt"
COLLECTION_FILTER = FOLDER / "filter_linktrail.yaml"
TIMESKETCH_TEMPLATES = FOLDER / "timesketch" / "search_templates"
TIMESKETCH_TAGS = FOLDER / "timesketch" / "tags.yaml"
