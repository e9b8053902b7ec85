"""From rows to the model's entries, clubs, members and plaques."""
