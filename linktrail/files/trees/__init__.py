"""Looking up files by their path, alike in a folder, an archive and a file system."""
