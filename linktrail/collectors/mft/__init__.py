"""A collected `$MFT` and journal, and the collected files that they describe."""
