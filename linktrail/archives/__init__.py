"""The members of ZIP, 7z and tar archives, unpacked only as far as they are read."""
