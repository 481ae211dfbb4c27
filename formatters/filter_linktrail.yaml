# Collects only the places where Windows keeps shortcuts and jump lists:
#   log2timeline --filter_file THIS_FILE --parsers ... IMAGE
# Each step of a path is a regular expression, in any case. plaso takes a folder that matches
# with all that is in it. Windows.old is the previous installation after an upgrade.
description: Shortcuts and jump lists, Windows Vista to 11
type: include
path_separator: '/'
paths:
