"""The NTFS change journal (`$UsnJrnl:$J`): what it shows of shortcuts and their targets."""
