"""Pure functions from contests to standings: no files, no wording."""
