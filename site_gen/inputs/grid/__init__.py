"""From a grid of cells to rows with our column names. It follows settings and known headers, and never guesses."""
