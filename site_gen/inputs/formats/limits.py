"""Limits far above real use, so that a wrong file is refused quickly."""

MEGABYTE = 1_000_000
FILE_BYTES = 100 * MEGABYTE
UNPACKED_BYTES = 300 * MEGABYTE
ROWS = 500_000
CELLS = 10_000_000  # In the rectangle from A1 to a sheet's last row and column.
CELL_LENGTH = 2_000
SOAPBOX_LENGTH = 10_000
QUERY_STEPS = 200_000_000
