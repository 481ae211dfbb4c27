"""Write formatters/messages.yaml: python -m scripts.make_messages

A message begins with fixed words, never with text from evidence, which a spreadsheet might run.
"""

from linktrail import formatters
from scripts.make_messages.entries import entry_formatter
from scripts.make_messages.items import object_id_formatter, shell_item_formatter
from scripts.make_messages.links import link_formatter

_HEAD = """\
# linktrail's messages, in the format of plaso's formatter definitions. They need no code of
# linktrail's, so a plaso without it can load them with --custom_formatter_definitions.
# Events of stock plaso read as they always did. Written by scripts/make_messages.
"""


def messages_text() -> str:
    parts = link_formatter(), entry_formatter(), shell_item_formatter(), object_id_formatter()
    return _HEAD + "".join(each.text() for each in parts)


if __name__ == "__main__":
    formatters.MESSAGES.write_text(messages_text(), encoding="utf-8")
