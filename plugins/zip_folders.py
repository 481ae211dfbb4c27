"""Letting plaso read a ZIP without entries for its folders, as Velociraptor and CyLR write it."""

from dataclasses import dataclass
from typing import Any

from linktrail.plugins.patching import Change, PlasoFix, UnexpectedPlaso


@dataclass(frozen=True)
class _FindsImpliedFolders(Change):
    """dfvfs lists such a folder with a closing slash, and then looks it up without one."""

    @staticmethod
    def _file_system() -> Any:
        from dfvfs.vfs.zip_file_system import ZipFileSystem

        return ZipFileSystem

    def check(self) -> None:
        if not callable(getattr(self._file_system(), self.method, None)):
            raise UnexpectedPlaso(f"dfvfs's {self.owner}.{self.method} is gone")

    def apply(self) -> None:
        original = getattr(self._file_system(), self.method)

        def open_with_both_spellings(file_system: Any, *arguments: Any, **options: Any) -> None:
            original(file_system, *arguments, **options)
            folders: set[str] = getattr(file_system, "_directory_paths", None) or set()
            folders.update([f"{folder}/" for folder in folders])

        setattr(self._file_system(), self.method, open_with_both_spellings)


ZIP_FOLDERS = PlasoFix(
    name="folders in a ZIP",
    without_it="a ZIP without entries for its folders gives no events; unpack it first",
    changes=(_FindsImpliedFolders("ZipFileSystem", "_Open"),),
)
