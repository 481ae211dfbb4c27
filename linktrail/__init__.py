"""linktrail."""
