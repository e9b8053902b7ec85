"""One module for each of the desk's pages, with its forms."""
