"""From a grid of cells to rows with our column names. Known headers and settings give the columns their meaning."""
