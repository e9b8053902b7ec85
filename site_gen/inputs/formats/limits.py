"""Limits far above real use, so that a wrong file is refused quickly."""

MEGABYTE = 1_000_000
FILE_BYTES = 100 * MEGABYTE
UNPACKED_BYTES = 300 * MEGABYTE
ROWS = 500_000
CELLS = 10_000_000  # All cells count, from A1 to a sheet's last row and column.
ELEMENTS = 600_000  # The tags of a web page. With its text, each takes up to a kilobyte of memory.
MARKDOWN_CELLS = 200_000
JSON_LISTS = 100  # In a file with more, the nested ones are not read.
CELL_LENGTH = 2_000
SOAPBOX_LENGTH = 10_000
QUERY_STEPS = 200_000_000
