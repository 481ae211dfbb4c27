"""The `linktrail` command."""
