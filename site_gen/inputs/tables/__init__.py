"""From rows to entries, clubs, members and plaques."""
