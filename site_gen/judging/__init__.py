"""Pure functions from contests to verdicts: no files, no wording."""
