"""The file systems of an image: their live and deleted files, and what they show of targets."""

from linktrail.file_systems.walk import image_files

__all__ = ["image_files"]
