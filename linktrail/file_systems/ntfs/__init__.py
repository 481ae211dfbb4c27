"""NTFS, read below its folders: the master file table, its free records, and look-ups by path."""
