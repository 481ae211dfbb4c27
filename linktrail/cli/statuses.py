"""The command's exit statuses."""

CLEAN, WARNINGS, FAILURE = 0, 1, 2
INTERRUPTED, BROKEN_PIPE = 128 + 2, 128 + 13  # as a shell reports an end by SIGINT and SIGPIPE
