"""A collected `$MFT`, which stands in for the volume that it was copied from."""
