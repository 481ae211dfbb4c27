"""FAT and exFAT: directory entries, deleted ones included, and look-ups by path."""
