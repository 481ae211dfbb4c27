"""The options that say how to read a SOURCE."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Options:
    sources: list[str]
    all_files: bool = False
    shadow_copies: bool = False
    passwords: tuple[str, ...] = ()
    recovery_keys: tuple[str, ...] = ()
    code_page: str | None = None
    time_zone: str | None = None  # of the local times on FAT; an IANA name
    trust_file_times: bool = False
    deleted: bool = True
    open_archives: bool = False

    @property
    def password(self) -> str | None:
        return next(iter(self.passwords), None)

    @property
    def recovery_key(self) -> str | None:
        return next(iter(self.recovery_keys), None)
