"""The tab-separated tables in the `data` folder."""

import os


def read_table(name: str) -> list[list[str]]:
    """Return the rows of `data/<name>.tsv`, without its comments and blank lines."""
    path = os.path.join(os.path.dirname(__file__), "data", f"{name}.tsv")
    with open(path, encoding="utf-8") as file:
        return [line.split("\t") for line in file.read().splitlines() if line and line[0] != "#"]
