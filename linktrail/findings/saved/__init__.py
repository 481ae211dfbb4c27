"""Timelines that were made earlier, as sources of a report: plaso's storage files and JSONL."""
