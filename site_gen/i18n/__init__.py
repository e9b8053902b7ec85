"""Languages: messages, numbers, dates and names, and the wording of verdicts."""
