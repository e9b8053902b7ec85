"""Lists that stand side by side, put one below the other."""

from collections.abc import Iterator, Sequence

from site_gen.inputs.formats.sheet import Line, filled_count


def unfolded(lines: Sequence[Line], width: int) -> list[Line]:
    """Orders the lines as one reads a newspaper: list by list, down to a heading that spans them all."""
    margin = min((_indent(line) for line in lines if filled_count(line.cells) > 1), default=0)
    in_order: list[Line] = []
    for section in _sections(lines):
        for left in range(margin, max(len(line.cells) for line in section), width):
            parts = (line._replace(cells=line.cells[left if left > margin else 0 : left + width]) for line in section)
            pad = [""] * (margin if left > margin else 0)
            in_order += [part._replace(cells=pad + part.cells) for part in parts if filled_count(part.cells)]
    return in_order


def _indent(line: Line) -> int:
    return next(at for at, cell in enumerate(line.cells) if cell.strip())


def _sections(lines: Sequence[Line]) -> Iterator[list[Line]]:
    section: list[Line] = []
    for line in lines:
        if section and (filled_count(line.cells) == 1 or line.table != section[-1].table):
            yield section
            section = []
        section.append(line)
    if section:
        yield section
