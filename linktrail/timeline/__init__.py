"""Records to events: joining, recovery, targets, indicators and the event contract."""
