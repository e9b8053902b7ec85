"""What the workbook reader leaves out, taken from the XML of an xlsx or ods file before it is opened."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree import ElementTree

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>/]*>')
_ERROR_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>]* t="e".*?<(?:\w+:)?v>(#[^<]*)', re.DOTALL)
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


class Cell(NamedTuple):
    row: int  # From 0, like the column.
    column: int


@dataclass
class Survey:
    """Of one sheet."""

    height: int = 0  # From A1 to the last filled row and column.
    width: int = 0
    errors: dict[Cell, str] = field(default_factory=dict)
    merged_down: dict[Cell, int] = field(default_factory=dict)  # Each merged range's corner, with its last row.


def survey(archive: zipfile.ZipFile) -> dict[str, Survey]:
    if "xl/workbook.xml" in archive.namelist():
        return {name: _xlsx_survey(xml) for name, xml in _xlsx_sheets(archive)}
    return dict(_ods_surveys(archive)) if "content.xml" in archive.namelist() else {}


def _xlsx_sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, bytes]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        for target in (targets.get(value) for key, value in sheet.attrib.items() if key.endswith("}id")):
            if target:
                yield sheet.attrib["name"], archive.read(posixpath.join("xl", target).lstrip("/"))


def _xlsx_survey(xml: bytes) -> Survey:
    found = Survey()
    if filled := _FILLED_CELL.findall(xml):
        found.width = max(map(_column_number, {letters for letters, _ in filled}))
        found.height = max(int(row) for _, row in filled)
    if b' t="e"' in xml:
        for letters, row, text in _ERROR_CELL.findall(xml):
            found.errors[Cell(int(row) - 1, _column_number(letters) - 1)] = text.decode()
    return found


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * int(26**power) for power, letter in enumerate(reversed(letters)))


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
            found.errors[Cell(row, column)] = "".join(cell.itertext()).strip()
        if (span := _times(cell, "number-rows-spanned")) > 1:
            found.merged_down[Cell(row, column)] = row + span - 1
        column = after


def _times(element: ElementTree.Element, attribute: str) -> int:
    return int(element.get(f"{_TABLE}{attribute}", 1))
