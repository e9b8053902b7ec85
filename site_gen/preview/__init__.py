"""The site on this computer, made page by page as it is asked for. `serve` and the desk show it."""
