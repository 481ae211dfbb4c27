"""Patterns in a case's records that are a reason to look, and prove nothing by themselves."""
