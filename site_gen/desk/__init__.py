"""The committee's desk: pages in the browser over what the commands call. The project's files are its only state."""
