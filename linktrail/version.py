"""The release that this is."""

VERSION = "1.2.0"
