"""A path that the user gave to its files, through containers within containers."""
