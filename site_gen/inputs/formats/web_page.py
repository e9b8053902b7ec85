"""A web page's tables and lined-up text, as a browser shows them."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, groupby
from typing import NamedTuple

from justhtml import Element, JustHTML, Node, Text

from site_gen.findings import Problem, Source
from site_gen.inputs.formats import limits
from site_gen.inputs.formats.page_styles import PageStyles
from site_gen.inputs.formats.sheet import Cells, Line, Sheet, limited
from site_gen.inputs.values.cells import calls_alone, is_one_call

_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6", "caption"}
_BLOCKS = {*_HEADINGS, "p", "div", "li", "hr", "center", "pre", "dt", "dd", "summary", "section", "blockquote"}
_WIDEST_SPAN = 100
_FromAbove = dict[int, tuple[str, int]]  # By column, the text of a cell above and how many rows it still spans.


class PageContent(NamedTuple):
    tables: Sheet  # The rows of all tables, and the headings between them.
    preformatted: list[tuple[int, str]]  # The numbered lines in <pre>, and the headings between them.


@dataclass
class _Paragraph:
    """Text that a browser sets on a line of its own."""

    number: int
    text: str = ""
    within: str = ""  # The tag of the heading or <pre> that it is in.

    def add(self, text: str, line: int) -> None:
        """Appends text that starts on this line of the file. The first visible character sets `number`."""
        if not self.text.strip():
            self.number = line + text[: -len(text.lstrip())].count("\n")
        self.text += text

    @property
    def is_between_tables(self) -> bool:
        """Tells whether it belongs among the rows. Text in <pre> does not, nor a figure that slipped out of a cell."""
        return self.within in _HEADINGS or (not self.within and any(map(str.isalpha, self.text)))


def read_web_page(text: str, source: Source) -> PageContent:
    if sum(1 for _ in re.finditer("<[a-zA-Z]", text)) <= limits.ELEMENTS:
        with suppress(RecursionError, MemoryError):
            document = JustHTML(text, sanitize=False, track_node_locations=True, scripting_enabled=False)
            return _PageReader(document).content(source)
    raise Problem(source, "The page is too large, or too deeply nested, to be read.", "Save its table as CSV or xlsx.")


class _PageReader:
    def __init__(self, document: JustHTML) -> None:
        self._root, self._styles = document.root, PageStyles(document)
        self._table_numbers = count(1)
        self._hidden_rows: list[Line] = []

    def content(self, source: Source) -> PageContent:
        parts = [part for part in self._parts(self._root) if isinstance(part, Line) or part.text.strip()]
        paragraphs = [part for part in parts if isinstance(part, _Paragraph)]
        preformatted = [(one.number, one.text.replace("\xa0", " ")) for one in paragraphs if one.within]
        lines, prose = _lines_and_prose([part for part in parts if isinstance(part, Line) or part.is_between_tables])
        has_rows = any(line.table for line in lines)
        tables = Sheet("", limited(lines, source) if has_rows else [], aside=prose + self._hidden_rows)
        return PageContent(tables, preformatted)

    def _parts(self, parent: Node) -> Iterator[_Paragraph | Line]:
        for part in self._flow(parent):
            yield from [part] if isinstance(part, _Paragraph) else self._table_parts(part)

    def _flow(self, parent: Node) -> Iterator[_Paragraph | Element]:
        """Yields the paragraphs and tables in a node, in their order."""
        paragraph: _Paragraph | None = None
        for node, within in self._walk(parent):
            if isinstance(node, Text):
                for offset, text in enumerate(_lines_of(node, within)):
                    if paragraph and offset:
                        yield paragraph
                        paragraph = None
                    paragraph = paragraph or _Paragraph(0, "", within)
                    paragraph.add(text, _number_of(node) + offset)
            elif paragraph and node is not None and node.name == "br" and within in _HEADINGS:
                paragraph.text += " "
            else:
                if paragraph:
                    yield paragraph
                paragraph = None
                if isinstance(node, Element) and node.name == "table":
                    yield node
        if paragraph:
            yield paragraph

    def _walk(self, parent: Node) -> Iterator[tuple[Text | Node | None, str]]:
        """Yields each visible text, table, line break and start of a block, and None for the end of a block.

        Each comes with the tag of the heading or <pre> that it is in. Old pages nest thousands of unclosed tags,
        so this does not recurse.
        """
        waiting: list[tuple[object, str]] = [(parent, "")]
        while waiting:
            node, within = waiting.pop()
            if node is None or isinstance(node, Text):
                yield node, within
            elif isinstance(node, Element) and node is not parent and self._styles.is_unseen(node):
                self._hide(node)
            elif isinstance(node, Element) and node.name in ("table", "br"):
                yield node, within
            elif isinstance(node, Node):
                if node.name in _BLOCKS:
                    yield node, within
                    waiting.append((None, within))
                within = node.name if node.name in _HEADINGS or node.name == "pre" else within
                waiting += [(child, within) for child in reversed(node.children or ())]

    def _hide(self, element: Element) -> None:
        """Sets the rows in an unseen element aside, since a script may show them to the page's readers."""
        for row in [element] if element.name == "tr" else element.query("tr") if element.name != "template" else []:
            if isinstance(row, Element):
                texts = [cell.to_text() for cell in _elements_in(row, "td", "th")]
                self._hidden_rows.append(Line(_number_of(row), texts))

    def _shown_in(self, parent: Element, *names: str) -> Iterator[Element]:
        for element in _elements_in(parent, *names):
            if self._styles.is_unseen(element):
                self._hide(element)
            else:
                yield element

    def _table_parts(self, table: Element) -> Iterator[_Paragraph | Line]:
        number = 0
        for row, from_above in self._rows_of(table):
            if row.name == "caption":
                yield from self._parts(row)
            elif self._only_lays_out(cells := {cell: self._content_of(cell) for cell in self._cells_in(row)}):
                number = 0
                for part in (part for parts in cells.values() for part in parts):
                    yield from [part] if isinstance(part, _Paragraph) else self._table_parts(part)
            elif any(texts := _laid_out({cell: self._text(parts) for cell, parts in cells.items()}, from_above)):
                number = number or next(self._table_numbers)
                yield Line(_number_of(row), texts, number)

    def _rows_of(self, table: Element) -> Iterator[tuple[Element, _FromAbove]]:
        """Yields the caption and each visible row, with the spans of its group. No span reaches into the next group."""
        for group in self._shown_in(table, "caption", "thead", "tbody", "tfoot"):
            from_above: _FromAbove = {}
            for row in [group] if group.name == "caption" else _elements_in(group, "tr"):
                if not self._styles.is_unseen(row):
                    yield row, from_above
                    continue
                self._hide(row)
                if self._styles.takes_room(row):  # A row that is struck out still counts for the cells that span it.
                    _laid_out(dict.fromkeys(self._cells_in(row), ""), from_above)

    def _cells_in(self, row: Element) -> Iterator[Element]:
        """Yields the cells that take up a column, whether or not their text is seen."""
        for cell in _elements_in(row, "td", "th"):
            if self._styles.is_unseen(cell):
                self._hide(cell)
            if self._styles.takes_room(cell):
                yield cell

    def _content_of(self, cell: Element) -> list[_Paragraph | Element]:
        return [] if self._styles.is_unseen(cell) else list(self._flow(cell))

    def _only_lays_out(self, cells: dict[Element, list[_Paragraph | Element]]) -> bool:
        """Tells whether a row is only a frame around a whole list, and not an entry with a small table in a cell."""
        holders = [cell for cell, parts in cells.items() if any(map(self._is_list, parts))]
        others = [cell for cell in cells if cell not in holders]
        return bool(holders) and not any(cell.name == "th" or is_one_call(self._text(cells[cell])) for cell in others)

    def _is_list(self, part: _Paragraph | Element) -> bool:
        if isinstance(part, _Paragraph):
            return part.within == "pre"
        return len(part.query("tr")) > 1 or bool(part.query("th, pre"))

    def _text(self, parts: list[_Paragraph | Element]) -> str:
        """Returns a cell's text, with a line for each paragraph and for each cell of an inner table."""
        texts = []
        for part in parts:
            if isinstance(part, _Paragraph):
                texts.append(" ".join(part.text.split()))
            else:
                inner = (cell for row, _ in self._rows_of(part) for cell in self._cells_in(row))
                texts += [self._text(self._content_of(cell)) for cell in inner]
        return "\n".join(filter(None, texts))


def _lines_and_prose(parts: list[_Paragraph | Line]) -> tuple[list[Line], list[Line]]:
    """Separates the rows, with the paragraphs that may be their headings, from the paragraphs that cannot be."""
    # A browser moves a heading that stands between two rows to above their table, but it is meant for the next.
    parts = sorted(parts, key=lambda part: part.number)
    runs = [list(run) for _, run in groupby(parts, key=lambda part: isinstance(part, Line))]
    has_plain_headings = _has_plain_headings(runs[1:-1])
    lines: list[Line] = []
    prose: list[Line] = []
    for run in runs:
        # Where headings are plain text, a heading's tag above the first table only marks the page's title.
        heading_is_tagged = _has_tag(run) and not (has_plain_headings and run is runs[0])
        for part in run:
            if isinstance(part, Line):
                lines.append(part)
            else:
                text = " ".join(part.text.split())
                is_prose = heading_is_tagged and not part.within and not calls_alone(text.rpartition(":")[2])
                (prose if is_prose else lines).append(Line(part.number, [text]))
    return lines, prose


def _has_plain_headings(runs: list[list[_Paragraph | Line]]) -> bool:
    """Tells whether most runs of paragraphs lack a heading's tag."""
    tagged = [_has_tag(run) for run in runs if isinstance(run[0], _Paragraph)]
    return tagged.count(False) > tagged.count(True)


def _has_tag(run: list[_Paragraph | Line]) -> bool:
    return any(isinstance(part, _Paragraph) and part.within for part in run)


def _elements_in(parent: Element, *names: str) -> list[Element]:
    return [child for child in parent.children if isinstance(child, Element) and child.name in names]


def _lines_of(text: Text, within: str) -> list[str]:
    return (text.data or "").split("\n") if within == "pre" else [text.data or ""]


def _number_of(node: Node | Text) -> int:
    """Returns a node's line in the file. A row whose tag was left out starts with its first cell."""
    first = node.children[0] if isinstance(node, Element) and node.children else node
    return node.origin_line or first.origin_line or 1


def _span(cell: Element, name: str) -> int:
    found = re.match(r"\s*([0-9]{1,6})", cell.attrs.get(name) or "")
    return int(found[1]) if found else 1


def _laid_out(texts: dict[Element, str], from_above: _FromAbove) -> Cells:
    """Puts a row's cells into columns, and updates `from_above` for the next row.

    A cell that spans rows is repeated in each of them. One that spans columns stands in the first.
    """
    cells = {column: text for column, (text, rows) in from_above.items() if rows}
    from_above.update({column: (text, from_above[column][1] - 1) for column, text in cells.items()})
    column = 0
    for cell, text in texts.items():
        rows = _span(cell, "rowspan") or limits.ROWS  # 0 means all rows to the end of the group.
        for offset in range(min(_span(cell, "colspan") or 1, _WIDEST_SPAN)):
            while column in cells:
                column += 1
            cells[column] = "" if offset else text
            from_above[column] = (cells[column], rows - 1)
    return [cells.get(column, "") for column in range(max(cells, default=-1) + 1)]
