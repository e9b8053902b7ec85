"""What a contest's certificates look like: the keys of a layout file, and the artwork that goes with it."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Literal, NamedTuple, get_args

from pydantic import AfterValidator, BeforeValidator, Field

from site_gen.findings import Source
from site_gen.model.settings import CertificateSettings, Settings, TitleSetting, as_list

_NAMED_COLOURS = ("main", "accent", "ink", "grey")
Show = Literal[
    "text",
    "contest",
    "event",
    "date",
    "awarded_to",
    "call",
    "name",
    "operators",
    "category",
    "score",
    "thanks",
    "places",
    "medals",
    "records",
    "plaques",
    "logo",
    "signature",
    "signature_line",
    "signer",
    "signer_title",
    "qr_code",
    "qr_caption",
    "frame",
]
CertificateKind = Literal["entry", "checklog", "club"]
CERTIFICATE_KINDS: tuple[CertificateKind, ...] = get_args(CertificateKind)
_Percent = Annotated[float, Field(ge=0, le=100, strict=True)]
_Extent = Annotated[float, Field(gt=0, le=100, strict=True)]


def _colour(text: str) -> str:
    if text not in _NAMED_COLOURS and not re.fullmatch("#[0-9A-Fa-f]{6}", text):
        raise ValueError(f'must be one of {", ".join(_NAMED_COLOURS)}, or a colour such as "#12395b"')
    return text


def _either_spelling(value: Any) -> Any:
    return "centre" if value == "center" else value


class LayoutField(Settings):
    """One field of a layout. Positions are percentages of the artwork, from its top left. Sizes are points on A4."""

    show: Show = "text"
    text: TitleSetting | None = None
    x: _Percent | None = None
    y: _Percent | None = None  # Without it, the field stands below the one before, with its x, width and alignment.
    width: _Extent | None = None
    height: _Extent | None = None
    align: Annotated[Literal["left", "centre", "right"] | None, BeforeValidator(_either_spelling)] = None
    gap: Annotated[float, Field(ge=0, le=500, strict=True)] = 0
    size: Annotated[float, Field(gt=0, le=500, strict=True)] | None = None
    colour: Annotated[str, AfterValidator(_colour)] = "ink"
    font: str = ""
    bold: bool = False
    only_for: Annotated[tuple[CertificateKind, ...], BeforeValidator(as_list), Field(min_length=1)] = CERTIFICATE_KINDS


class Layout(Settings):
    field: Annotated[tuple[LayoutField, ...], Field(min_length=1)]
    orientation: Literal["landscape", "portrait"] = "landscape"  # A background has its own.


class Picture(NamedTuple):
    """A picture in a form that a PDF can embed as it is."""

    data: bytes
    width: int
    height: int
    is_jpeg: bool  # If not, the data is a PNG's.
    is_grey: bool = False
    palette: bytes = b""
    opacity: "Picture | None" = None


class Design(NamedTuple):
    settings: CertificateSettings
    layout: Layout
    fonts: Mapping[str, bytes]  # The fonts that the layout names.
    field_sources: tuple[Source, ...]  # The line of each field. Empty for our own layout.
    fallback_fonts: tuple[bytes, ...]
    background: Picture | None
    logo: Picture | None
    signature: Picture | None
