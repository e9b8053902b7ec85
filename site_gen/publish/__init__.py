"""The only code that writes to or deletes from the output folder, or pushes to a git remote."""
