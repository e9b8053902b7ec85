"""Changes to a project's files. Nothing here knows of the web."""
