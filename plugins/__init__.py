"""The adapters between linktrail and plaso."""
