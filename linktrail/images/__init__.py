"""Disk images to volumes: E01, virtual disks, partitions, BitLocker and shadow copies."""
