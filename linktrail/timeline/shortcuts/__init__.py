"""The events of a shortcut file: from its content, its own times and the change journal."""
