"""HTML as old sites wrote it: end tags left out, tables inside tables, lists in <pre>."""

import codecs
import re
from contextlib import suppress
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import NamedTuple

from site_gen.findings import Source
from site_gen.inputs.formats.sheet import Cells, Line, Sheet, limited

_STARTS_AS_HTML = re.compile(r"\s*<[!?a-zA-Z]")
_CHARSET = re.compile(rb"<meta[^>]{0,200}charset\s*=\s*[\"']?([\w-]+)", re.IGNORECASE)
_HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6", "caption")
_BLOCKS = (*_HEADINGS, "p", "div", "br", "li", "hr", "center", "pre", "dt", "dd")
# A raised footnote mark or a struck-out score would join a score's digits.
_UNSEEN = ("script", "style", "title", "select", "sup", "s", "strike", "del")
_WIDEST_SPAN = 100


def is_web_page(text: str) -> bool:
    return bool(_STARTS_AS_HTML.match(text) and re.search(r"<(table|pre|html|body)\b", text, re.IGNORECASE))


def declared_encoding(data: bytes) -> str | None:
    if found := _CHARSET.search(data[:4096]):
        with suppress(LookupError):
            name = codecs.lookup(found[1].decode()).name
            if name in ("iso8859-1", "ascii"):  # As browsers take them.
                return "cp1252"
            return None if name.startswith("utf") or not b"a".decode(name) else name
    return None


def read_web_page(text: str, source: Source) -> tuple[Sheet, list[tuple[int, str]]]:
    """The page's tables with the headings between them, and the numbered lines of its preformatted text."""
    parser = _Parser()
    parser.feed(text)
    parser.close()
    sheet = Sheet("", limited(parser.rows, source), table_starts=frozenset(parser.starts))
    return sheet, sorted((number, line) for number, line in parser.preformatted.items())


@dataclass
class _Text:
    line: int
    is_heading: bool = False
    text: str = ""


class _OpenCell(NamedTuple):
    texts: list[_Text]
    width: int
    height: int


@dataclass
class _Table:
    line: int = 0
    row: list[_OpenCell] = field(default_factory=list)
    in_cell: bool = False
    is_new: bool = True
    from_above: dict[int, tuple[str, int]] = field(default_factory=dict)  # By column: the text, and rows to go.


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[Line] = []
        self.starts: set[int] = set()
        self.preformatted: dict[int, str] = {}
        self._tables: list[_Table] = []
        self._between: list[_Text] = []  # Since the last row.
        self._unseen = ""
        self._in_pre = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _UNSEEN:
            self._unseen = tag
        elif tag == "table":
            self._begin_table()
        elif tag in ("tr", "td", "th") and self._tables:
            self._unseen, table = "", self._tables[-1]
            if tag == "tr":
                self._end_row(table)
            if not table.row and (tag == "tr" or not table.line):
                table.line = self.getpos()[0]
            if tag != "tr":
                table.row.append(_OpenCell([], _span(attrs, "colspan"), _span(attrs, "rowspan")))
                table.in_cell = True
        elif tag in _BLOCKS:
            self._in_pre |= tag == "pre"
            if tag != "br" or not self._is_in_heading():
                self._texts().append(_Text(self.getpos()[0], tag in _HEADINGS))
            else:
                self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unseen:
            self._unseen = ""
        elif tag in ("tr", "table") and self._tables:
            self._end_row(self._tables.pop() if tag == "table" else self._tables[-1])
        elif tag in _BLOCKS and tag != "br":
            self._in_pre &= tag != "pre"
            self._texts().append(_Text(self.getpos()[0]))

    def handle_data(self, data: str) -> None:
        if self._unseen:
            return
        first_line, texts = self.getpos()[0], self._texts()
        if self._in_pre or self._is_in_heading():
            for number, line in enumerate(data.replace("\xa0", " ").split("\n"), first_line):
                self.preformatted[number] = self.preformatted.get(number, "") + line
        if not self._in_pre:
            if not texts:
                texts.append(_Text(first_line))
            texts[-1].text += data

    def close(self) -> None:
        super().close()
        while self._tables:
            self._end_row(self._tables.pop())

    def _texts(self) -> list[_Text]:
        return self._tables[-1].row[-1].texts if self._tables and self._tables[-1].in_cell else self._between

    def _is_in_heading(self) -> bool:
        return bool(self._texts()) and self._texts()[-1].is_heading

    def _begin_table(self) -> None:
        """A row that holds a table only lays the page out, so its text stands between tables."""
        if self._tables:
            outer = self._tables[-1]
            self._between += [text for cell in outer.row for text in cell.texts]
            outer.row, outer.in_cell, outer.is_new = [], False, True
        self._tables.append(_Table())

    def _end_row(self, table: _Table) -> None:
        cells = _laid_out(table) if table.row else []
        if any(cells):
            self._add_what_stood_between()
            if table.is_new:
                self.starts.add(len(self.rows))
            self.rows.append((table.line, cells))
            table.is_new = False
        table.row, table.in_cell, table.line = [], False, 0

    def _add_what_stood_between(self) -> None:
        """Each as a row of one cell: the headings, or else all text."""
        filled = [text for text in self._between if text.text.strip()]
        headings = [text for text in filled if text.is_heading]
        self.rows += [(text.line, [" ".join(text.text.split())]) for text in headings or filled]
        self._between = []


def _span(attributes: list[tuple[str, str | None]], name: str) -> int:
    value = (dict(attributes).get(name) or "").strip()
    return max(int(value), 1) if re.fullmatch("[0-9]{1,6}", value) else 1


def _laid_out(table: _Table) -> Cells:
    """A cell that spans rows holds for each of them. One that spans columns stands in the first."""
    cells = {column: text for column, (text, _) in table.from_above.items()}
    table.from_above = {column: (text, rows - 1) for column, (text, rows) in table.from_above.items() if rows > 1}
    column = 0
    for cell in table.row:
        text = "\n".join(filter(None, (" ".join(part.text.split()) for part in cell.texts)))
        for _ in range(min(cell.width, _WIDEST_SPAN)):
            while column in cells:
                column += 1
            cells[column] = text
            if cell.height > 1:
                table.from_above[column] = (text, cell.height - 1)
            text = ""
    return [cells.get(column, "") for column in range(max(cells) + 1)]
