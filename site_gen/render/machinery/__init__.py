"""What turns a job into bytes: the context that all files share, the templates' engine, and the maps."""
