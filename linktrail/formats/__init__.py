"""Bytes to typed records, one on-disk structure per module. No I/O, no plaso, no dfvfs."""
