"""The desk's steps: each happens whole or not at all, and can be undone."""
