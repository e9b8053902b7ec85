"""Tables in Markdown, and those that are drawn with | and +---+."""

import re
from collections.abc import Iterator

from site_gen.findings import Problem, Source
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.sheet import Line, Sheet, limited

_RULER = re.compile(r"(?m)^[ >]*(?=.*[|+])[|+]? *:?[-=]+:? *(?:[|+] *:?[-=]+:? *)*[|+]? *$")
_DRAWN_RULER = re.compile(r"(?m)^ *(?:\+[-=+|]+|[-=|]+\+[-=+|]+) *$")
_FOOTNOTE_MARK = re.compile(r"\[\^\w+\](?!:)")


def has_ruler(text: str) -> bool:
    return "|" in text and bool(_RULER.search(text))


def as_web_page(text: str, source: Source) -> str | None:
    """Renders Markdown as GitHub does, keeping each row on its line of the file. Returns None if it has no table."""
    if _DRAWN_RULER.search(text):
        return None
    if text.count("|") > limits.MARKDOWN_CELLS:
        raise Problem(source, "The Markdown file is too large to be read.", "Save its table as CSV or xlsx.")
    from markdown_it import MarkdownIt  # It is slow to import, and few files are Markdown.
    from markdown_it.renderer import RendererHTML

    markdown = MarkdownIt("commonmark", {"breaks": True}).enable(["table", "strikethrough"])
    tokens, renderer = markdown.parse(_FOOTNOTE_MARK.sub("", text)), RendererHTML()
    pieces, line = [], 0
    for token in tokens:
        if token.map and token.map[0] > line:
            pieces.append("\n" * (token.map[0] - line))
            line = token.map[0]
        piece = renderer.render([token], markdown.options, {})
        pieces.append(piece.removesuffix("\n"))
        line += pieces[-1].count("\n")
    page = "".join(pieces)
    return page if "<table" in page.lower() else None


def with_loose_rows(sheet: Sheet) -> Sheet:
    """Adds the lines with | that stand below a table to its rows. In Markdown, an empty line has cut them off."""
    lines, table = [], 0
    for line in sorted([*sheet.lines, *filter(_is_loose_row, sheet.aside)], key=lambda line: line.number):
        table = line.table or table
        if not _RULER.fullmatch(f"|{'|'.join(line.cells).strip('|')}|"):  # Two tables may have run together.
            lines.append(Line(line.number, _cells(line.cells[0]), table) if _is_loose_row(line) else line)
    return sheet._replace(lines=lines, aside=[line for line in sheet.aside if not _is_loose_row(line)])


def _is_loose_row(line: Line) -> bool:
    return not line.table and len(line.cells) == 1 and len(_cells(line.cells[0])) > 1


def read_drawn(text: str, source: Source) -> Sheet:
    return Sheet("", limited(_drawn_lines(text), source))


def _drawn_lines(text: str) -> Iterator[Line]:
    table, in_table = 0, False
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not (_RULER.fullmatch(line) or re.fullmatch("[-=*_]{3,}", line)):
            table += "|" in line and not in_table
            in_table = "|" in line
            yield Line(number, _cells(line), table) if in_table else Line(number, [line.strip("# ")])


def _cells(line: str) -> list[str]:
    return [cell.strip() for cell in line.removeprefix("|").removesuffix("|").split("|")]
