"""Each contest's certificate: the site's settings with the contest's over them, and the files that they name."""

from collections.abc import Callable, Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import uharfbuzz as hb

from site_gen.findings import Problem, Source, quoted
from site_gen.inputs.formats.files import Files
from site_gen.inputs.formats.pictures import read_background, read_logo
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.model.design import CERTIFICATE_KINDS, Design, Layout, LayoutField
from site_gen.model.settings import CertificateSettings
from site_gen.resources import DATA

T = TypeVar("T")
OUR_LAYOUT = DATA / "certificate.toml"
# What a font's licence allows, as bits of fsType in its OS/2 table.
_EMBEDDING_BITS, _NO_EMBEDDING, _NO_SUBSETS, _NO_OUTLINES = 0x000F, 0x0002, 0x0100, 0x0200


class _LayoutFile(NamedTuple):
    layout: Layout
    fonts: dict[str, bytes]
    field_sources: tuple[Source, ...] = ()


class DesignReader:
    def __init__(self, content: Path, site: CertificateSettings, files: Files) -> None:
        self._content, self._site, self._files = content, site, files
        self._read: dict[tuple[Path, object], Any] = {}  # Most contests share their files.
        # Faults in the site's own design are reported even if no contest uses it.
        self.for_contest(content, CertificateSettings())

    def for_contest(self, folder: Path, own: CertificateSettings) -> Design:
        settings = self._site.model_copy(update={key: getattr(own, key) for key in own.model_fields_set})

        def path(key: str, name: str) -> Path | None:
            return self._files.locate(folder if key in own.model_fields_set else self._content, name) if name else None

        layout, fonts, field_sources = self._layout(path("layout", settings.layout)) or self._our_layout
        fallbacks = (self._file(path("fallback_font", name), _font) for name in settings.fallback_font)
        return Design(
            settings,
            layout,
            fonts=fonts,
            field_sources=field_sources,
            fallback_fonts=tuple(filter(None, fallbacks)),
            background=self._file(path("background", settings.background), read_background),
            logo=self._file(path("logo", settings.logo), read_logo),
            signature=self._file(path("signature", settings.signature), read_logo),
        )

    def _file(self, path: Path | None, convert: Callable[[bytes, Source], T]) -> T | None:
        files = self._files
        return (
            self._once((path, convert), lambda: convert(files.read_bytes(path), files.source(path))) if path else None
        )

    def _layout(self, path: Path | None) -> _LayoutFile | None:
        return self._once((path, Layout), lambda: _read_layout(path, self._files)) if path else None

    @cached_property
    def _our_layout(self) -> _LayoutFile:
        """The packaged layout also stands in for a faulty one, so that the other checks can go on."""
        return _LayoutFile(Layout.model_validate(TomlFile(OUR_LAYOUT, self._files).data), {})

    def _once(self, key: tuple[Path, object], read: Callable[[], T]) -> T | None:
        if key not in self._read:
            try:
                self._read[key] = read()
            except Problem as problem:
                self._files.findings.report(problem)
                self._read[key] = None
        found: T | None = self._read[key]
        return found


def _read_layout(path: Path, files: Files) -> _LayoutFile | None:
    toml, errors = TomlFile(path, files), files.findings.errors
    layout = toml.validate(Layout, toml.data)
    if layout is None or errors < files.findings.errors:
        return None
    fonts = {}
    for index, field in enumerate(layout.field):
        try:
            if field.font and field.font not in fonts:
                fonts[field.font] = _font(files.read_bytes(files.locate(path.parent, field.font)), toml.source)
        except Problem as problem:
            fault = f'`field.font` = "{field.font}": {problem.finding.fault}'
            toml.error(("field", index, "font"), fault, problem.finding.remedy)
    placed = [(index, field) for index, field in enumerate(layout.field) if field.show != "frame"]
    with_call = {kind for field in layout.field if field.show == "call" for kind in field.only_for}
    if lacking := [quoted(kind) for kind in CERTIFICATE_KINDS if kind not in with_call]:
        which = f" for {' or '.join(lacking)}" if with_call else ""
        toml.error((), f'No field has `show` = "call"{which}, so a certificate would not say whose it is.', "Add one.")
    for index, field in placed:
        for key, fault, remedy in _faults(field, is_first=index == placed[0][0]):
            toml.error(("field", index, key), f"`field.{key}` {fault}", remedy)
    sources = tuple(toml.at("field", index) for index in range(len(layout.field)))
    return _LayoutFile(layout, fonts, sources) if errors == files.findings.errors else None


def _faults(field: LayoutField, is_first: bool) -> Iterator[tuple[str, str, str]]:
    """Yields the key, the fault and the remedy of each thing that is wrong with the field."""
    if field.show == "text" and not field.text:
        yield "show", "is missing.", 'Say what the field shows, such as show = "call", or give it a `text`.'
    if field.show != "text" and field.text:
        yield "text", f'would not be printed, because the field shows "{field.show}".', "Give it a field of its own."
    if field.y is None and is_first:
        yield "y", "is missing, and there is no field above to follow.", "Add it."
    if field.y is None and field.height is not None:
        yield "height", "needs a `y` beside it.", "Add one, or take `height` out."
    if (field.x or 0) + (field.width or 0) > 100:
        yield "width", "and `x` add up to more than 100, so the field leaves the page.", "`x` is its left edge."
    if (field.y or 0) + (field.height or 0) > 100:
        yield "height", "and `y` add up to more than 100, so the field leaves the page.", "`y` is its top edge."


def _font(data: bytes, source: Source) -> bytes:
    face = hb.Face(data)
    if not (face.unicodes and {"glyf", "CFF ", "CFF2"}.intersection(face.table_tags)):
        raise Problem(source, "This is not a font that can be used.", "Use a .ttf, .otf or .ttc file with outlines.")
    licence = int.from_bytes(face.reference_table("OS/2").data[8:10])
    if licence & _EMBEDDING_BITS == _NO_EMBEDDING or licence & _NO_OUTLINES:
        raise Problem(source, "The font's licence does not allow it in a PDF.", "Use another font.")
    if licence & _NO_SUBSETS:
        fault = "A certificate holds only some letters of a font, and this font's licence forbids that."
        raise Problem(source, fault, "Use another font.")
    return data
