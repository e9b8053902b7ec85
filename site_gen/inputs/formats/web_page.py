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
from site_gen.inputs.formats.encodings import web_codec
from site_gen.inputs.formats.page_styles import PageStyles
from site_gen.inputs.formats.sheet import Cells, Line, Sheet, limited
from site_gen.inputs.values.cells import calls_alone, is_one_call

_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6", "caption"}
_BLOCKS = {*_HEADINGS, "p", "div", "br", "li", "hr", "center", "pre", "dt", "dd", "summary", "section", "blockquote"}
_WIDEST_SPAN = 100
_DECLARATION_WITHIN = 4096  # Bytes.


class PageContent(NamedTuple):
    tables: Sheet  # With the headings between them.
    preformatted: list[tuple[int, str]]  # Numbered lines, likewise.


@dataclass
class _Paragraph:
    """Text that a browser sets on a line of its own."""

    number: int
    text: str = ""
    within: str = ""  # The heading's tag, or pre.

    @property
    def is_between_tables(self) -> bool:
        """Not a stray figure that has slipped out of its cell."""
        return self.within in _HEADINGS or (not self.within and any(map(str.isalpha, self.text)))


def is_web_page(text: str) -> bool:
    return bool(re.match(r"\s*<[!?a-zA-Z]", text) and re.search(r"<(table|pre|html|body)\b", text, re.IGNORECASE))


def declared_codec(data: bytes) -> str | None:
    start = data[:_DECLARATION_WITHIN].decode("latin-1")
    if "charset" not in start.lower():
        return None
    for meta in JustHTML(start, sanitize=False).query("meta"):
        attributes = meta.attrs if isinstance(meta, Element) else {}
        in_content = re.search(r"charset\s*=\s*[\"']?([^\s\"';]+)", attributes.get("content") or "", re.IGNORECASE)
        if codec := web_codec(attributes.get("charset") or (in_content[1] if in_content else "")):
            return codec
    return None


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
        parts = list(self._parts(self._root))
        paragraphs = [part for part in parts if isinstance(part, _Paragraph) and part.text.strip()]
        preformatted = [(one.number, one.text.replace("\xa0", " ")) for one in paragraphs if one.within]
        parts = [one for one in parts if isinstance(one, Line) or (one.text.strip() and one.is_between_tables)]
        # A browser moves a heading that stands between two rows to above their table, but it is meant for the next.
        parts.sort(key=lambda part: part.number)
        runs = [list(run) for _, run in groupby(parts, key=lambda part: isinstance(part, Line))]
        gaps = [[part for part in run if isinstance(part, _Paragraph)] for run in runs]
        tagged = [any(one.within for one in gap) for gap in gaps[1:-1] if gap]
        has_plain_headings = tagged.count(False) > tagged.count(True)  # Then a tag above the first table is its title.
        lines: list[Line] = []
        aside: list[Line] = []
        for run, gap in zip(runs, gaps, strict=True):
            lines += [part for part in run if isinstance(part, Line)]
            only_tagged = any(one.within for one in gap) and not (has_plain_headings and gap is gaps[0])
            for one in gap:
                text = " ".join(one.text.split())
                is_prose = only_tagged and not one.within and not calls_alone(text.rpartition(":")[2])
                (aside if is_prose else lines).append(Line(one.number, [text]))
        has_rows = any(line.table for line in lines)
        return PageContent(
            Sheet("", limited(lines, source) if has_rows else [], aside=aside + self._hidden_rows), preformatted
        )

    def _parts(self, parent: Node) -> Iterator[_Paragraph | Line]:
        for part in self._flow(parent):
            yield from [part] if isinstance(part, _Paragraph) else self._table_parts(part)

    def _flow(self, parent: Node) -> Iterator[_Paragraph | Element]:
        """Its paragraphs and tables. Old pages nest thousands of unclosed tags, so this does not recurse."""
        paragraph: _Paragraph | None = None
        waiting: list[tuple[object, str]] = [(parent, "")]  # Each with the heading or pre that it is in.
        while waiting:
            node, within = waiting.pop()
            if isinstance(node, Text):
                for offset, text in enumerate(_lines_of(node, within)):
                    if paragraph and offset:
                        yield paragraph
                    if offset or not paragraph:
                        paragraph = _Paragraph(0, "", within)
                    if not paragraph.text.strip():
                        paragraph.number = _number_of(node) + offset + text[: -len(text.lstrip())].count("\n")
                    paragraph.text += text
                continue
            name = node.name if isinstance(node, Node) else "end of a block"
            if isinstance(node, Element) and node is not parent and self._styles.is_unseen(node):
                self._hide(node)
            elif name == "br" and within in _HEADINGS and paragraph:
                paragraph.text += " "
            else:
                if paragraph and (name in _BLOCKS or name in ("table", "end of a block")):
                    yield paragraph
                    paragraph = None
                if isinstance(node, Element) and name == "table":
                    yield node
                elif isinstance(node, Node):
                    within = name if name in _HEADINGS or name == "pre" else within
                    waiting += [(None, within)] if name in _BLOCKS else []
                    waiting += [(child, within) for child in reversed(node.children or ())]
        if paragraph:
            yield paragraph

    def _hide(self, element: Element) -> None:
        """Its rows are kept aside, since a script may show them to the page's readers."""
        for row in [element] if element.name == "tr" else element.query("tr") if element.name != "template" else []:
            if isinstance(row, Element):
                self._hidden_rows.append(Line(_number_of(row), [cell.to_text() for cell in _elements_in(row)]))

    def _shown_in(self, parent: Element, *names: str) -> Iterator[Element]:
        for element in _elements_in(parent):
            if self._styles.is_unseen(element):
                self._hide(element)
            elif element.name in ("thead", "tbody", "tfoot"):
                yield from self._shown_in(element, *names)
            elif element.name in names:
                yield element

    def _table_parts(self, table: Element) -> Iterator[_Paragraph | Line]:
        number = 0
        from_above: dict[int, tuple[str, int]] = {}
        for row in self._shown_in(table, "caption", "tr"):
            cells = {cell: list(self._flow(cell)) for cell in self._shown_in(row, "td", "th")}
            if row.name == "caption":
                yield from self._parts(row)
            elif self._only_lays_out(cells):
                number = 0
                for part in (part for parts in cells.values() for part in parts):
                    yield from [part] if isinstance(part, _Paragraph) else self._table_parts(part)
            elif any(texts := _laid_out({cell: self._text(parts) for cell, parts in cells.items()}, from_above)):
                number = number or next(self._table_numbers)
                yield Line(_number_of(row), texts, number)

    def _only_lays_out(self, cells: dict[Element, list[_Paragraph | Element]]) -> bool:
        """Whether the row holds a whole list. An entry's row may hold a small table too, such as its bands."""
        holders = [cell for cell, parts in cells.items() if any(map(self._is_list, parts))]
        others = [cell for cell in cells if cell not in holders]
        return bool(holders) and not any(cell.name == "th" or is_one_call(self._text(cells[cell])) for cell in others)

    def _is_list(self, part: _Paragraph | Element) -> bool:
        if isinstance(part, _Paragraph):
            return part.within == "pre"
        return len(part.query("tr")) > 1 or bool(part.query("th, pre"))

    def _text(self, parts: list[_Paragraph | Element]) -> str:
        """Each paragraph, and each cell of an inner table, is a line of it."""
        texts = []
        for part in parts:
            if isinstance(part, _Paragraph):
                texts.append(" ".join(part.text.split()))
            else:
                inner = (cell for row in self._shown_in(part, "tr") for cell in self._shown_in(row, "td", "th"))
                texts += [self._text(list(self._flow(cell))) for cell in inner]
        return "\n".join(filter(None, texts))


def _elements_in(parent: Element) -> list[Element]:
    return [child for child in parent.children if isinstance(child, Element)]


def _lines_of(text: Text, within: str) -> list[str]:
    return (text.data or "").split("\n") if within == "pre" else [text.data or ""]


def _number_of(node: Node | Text) -> int:
    """A row whose tag was left out starts with its first cell."""
    first = node.children[0] if isinstance(node, Element) and node.children else node
    return node.origin_line or first.origin_line or 1


def _span(cell: Element, name: str) -> int:
    found = re.match(r"\s*([0-9]{1,6})", cell.attrs.get(name) or "")
    return max(int(found[1]), 1) if found else 1


def _laid_out(texts: dict[Element, str], from_above: dict[int, tuple[str, int]]) -> Cells:
    """A cell that spans rows holds for each of them. One that spans columns stands in the first.

    `from_above` has, by column, the text that reaches down into this row and the rows that it still spans.
    """
    cells = {column: text for column, (text, rows) in from_above.items() if rows}
    from_above.update({column: (text, from_above[column][1] - 1) for column, text in cells.items()})
    column = 0
    for cell, text in texts.items():
        for offset in range(min(_span(cell, "colspan"), _WIDEST_SPAN)):
            while column in cells:
                column += 1
            cells[column] = "" if offset else text
            from_above[column] = (cells[column], _span(cell, "rowspan") - 1)
    return [cells.get(column, "") for column in range(max(cells, default=-1) + 1)]
