"""One contest's folder: its settings, and the tables that they name."""
