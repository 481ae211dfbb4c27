"""The options that say how to read a SOURCE."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Options:
    sources: list[str]
    all_files: bool = False
    shadow_copies: bool = False
    password: str | None = None
    recovery_key: str | None = None
    code_page: str | None = None
    time_zone: str | None = None  # of the local times on FAT; an IANA name
    trust_file_times: bool = False
    deleted: bool = True
    open_archives: bool = False
