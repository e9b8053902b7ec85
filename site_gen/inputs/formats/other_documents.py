"""Files that people hand in as tables, but that are none: PDFs, text documents and zip archives."""

import io
import lzma
import zipfile
import zlib
from contextlib import suppress

from site_gen.findings import Problem, Source

ZIP, OLE, PDF = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF-"
ZIP_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, OSError, EOFError, RuntimeError, ValueError)
_OPEN_DOCUMENT_TEXT = b"application/vnd.oasis.opendocument.text"  # Such a file has this within its first bytes.
_OLD_WORD, _OLD_EXCEL = "WordDocument".encode("utf-16-le"), "Workbook".encode("utf-16-le")
_PARTS_OF_DOCUMENTS = {"[Content_Types].xml", "xl/workbook.xml", "content.xml"}
_THEN_SAVE = "Save that as xlsx, and use it in place of this file."


def refuse_other_documents(data: bytes, source: Source) -> None:
    if data.lstrip().startswith(PDF):
        remedy = (
            "Ask for the spreadsheet that the list was made from. If there is none, open the PDF, copy all its lines, "
            f"and paste them into Excel or LibreOffice Calc. Part them with Data > Text to Columns. {_THEN_SAVE}"
        )
        raise Problem(source, "This is a PDF, which cannot be read as a table.", remedy)
    if _is_text_document(data):
        remedy = f"Open it, copy its table, and paste that into Excel or LibreOffice Calc. {_THEN_SAVE}"
        raise Problem(source, "This is a Word or Writer document, which cannot be read as a table.", remedy)
    if is_archive(data):
        raise Problem(source, "This is a zip archive, and no table.", "Unpack it, and use the files that are in it.")


def is_archive(data: bytes) -> bool:
    """Workbooks and text documents are zip files too, but they do not count."""
    names = _names_in(data)
    return bool(names) and _PARTS_OF_DOCUMENTS.isdisjoint(names)


def _is_text_document(data: bytes) -> bool:
    if data.startswith(OLE):
        return _OLD_WORD in data and _OLD_EXCEL not in data
    if data.startswith(ZIP):
        return "word/document.xml" in _names_in(data) or _OPEN_DOCUMENT_TEXT in data[:100]
    return data.startswith(b"{\\rtf")


def _names_in(data: bytes) -> list[str]:
    with suppress(*ZIP_DAMAGE):
        return zipfile.ZipFile(io.BytesIO(data)).namelist() if data.startswith(ZIP) else []
    return []
