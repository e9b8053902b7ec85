"""What the workbook reader leaves out, taken from the XML of an xlsx or ods file before it is opened."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree
from xml.parsers import expat

from site_gen.inputs.formats.sheet import CellAddress

_REFERENCE = re.compile(r"\$?([A-Za-z]+)\$?([0-9]+)")
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


@dataclass
class Survey:
    """The size of one sheet, and its cells that are errors or are merged."""

    height: int = 0  # From A1 to the last filled row and column.
    width: int = 0
    errors: dict[CellAddress, str] = field(default_factory=dict)
    merged_down: dict[CellAddress, int] = field(default_factory=dict)  # The last row, by top left cell.


def survey(archive: zipfile.ZipFile) -> dict[str, Survey]:
    if "xl/workbook.xml" in archive.namelist():
        return {name: _XlsxSurveyor(xml).found for name, xml in _xlsx_sheets(archive)}
    if "content.xml" in archive.namelist():
        return dict(_ods_surveys(archive))
    raise ValueError("it is neither xlsx nor ods")


def _xlsx_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, bytes]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        for target in (targets.get(value) for key, value in sheet.attrib.items() if key.endswith("}id")):
            if target:
                yield sheet.attrib["name"], archive.read(posixpath.join("xl", target).lstrip("/"))


class _XlsxSurveyor:
    """Surveys the XML of one sheet. A row or cell without a reference follows the one before it."""

    def __init__(self, xml: bytes) -> None:
        self.found = Survey()
        self._row = self._column = 0
        self._is_error = False
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.Parse(xml, True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        match tag.rpartition(":")[2]:
            case "c":
                self._column += 1
                if reference := _REFERENCE.fullmatch(attributes.get("r", "")):
                    self._row, self._column = int(reference[2]), _column_number(reference[1])
                self._is_error = attributes.get("t") == "e"
            case "v" | "is":
                self.found.height = max(self.found.height, self._row)
                self.found.width = max(self.found.width, self._column)
                self._parser.CharacterDataHandler = self._note_error if self._is_error else None
            case "row":
                self._row, self._column = int(attributes.get("r", self._row + 1)), 0

    def _note_error(self, text: str) -> None:
        if text.startswith("#") and self._is_error:
            self.found.errors[CellAddress(self._row - 1, self._column - 1)] = text


def _column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * int(26**power) for power, letter in enumerate(reversed(letters.upper())))


def _ods_surveys(archive: zipfile.ZipFile) -> Iterator[tuple[str, Survey]]:
    found, row = Survey(), 0
    with archive.open("content.xml") as content:
        for _, element in ElementTree.iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                _survey_ods_row(element, row, found)
                row += _times(element, "number-rows-repeated")
                element.clear()
            elif element.tag == f"{_TABLE}table":
                yield element.get(f"{_TABLE}name", ""), found
                found, row = Survey(), 0


def _survey_ods_row(element: ElementTree.Element, row: int, found: Survey) -> None:
    column = 0
    for cell in element:
        kinds = {value for key, value in cell.attrib.items() if key.endswith("}value-type")}
        after = column + _times(cell, "number-columns-repeated")
        if kinds:
            found.height, found.width = row + _times(element, "number-rows-repeated"), max(found.width, after)
        if "error" in kinds:
            found.errors[CellAddress(row, column)] = "".join(cell.itertext()).strip()
        if (span := _times(cell, "number-rows-spanned")) > 1:
            found.merged_down[CellAddress(row, column)] = row + span - 1
        column = after


def _times(element: ElementTree.Element, attribute: str) -> int:
    return int(element.get(f"{_TABLE}{attribute}", 1))
