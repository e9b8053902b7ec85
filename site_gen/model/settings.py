"""The keys of site.toml."""

import html
import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo, field_validator

from site_gen.findings import BadValue
from site_gen.model.languages import language_code
from site_gen.names import tidy

DEFAULT_LANGUAGES = ("en", "de", "nl")
# A link in Markdown, or in HTML as tile servers offer it for copying.
_LINK = re.compile(
    r"\[(?P<label>[^]]+)\]\((?P<url>https?://[^\s)]+)\)"
    r"""|<a\s[^>]*?href=["'](?P<href>https?://[^"']+)["'][^>]*>(?P<text>[^<]+)</a>"""
)


def as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _by_language(value: Any) -> Any:
    return {"en": value} if isinstance(value, str) else value


def _english_first(title: dict[str, str]) -> dict[str, str]:
    in_order = sorted(title.items(), key=lambda item: item[0] != "en")
    return {language: tidy(text) for language, text in in_order if tidy(text)}


def _base_url(url: str) -> str:
    if url and not re.fullmatch(r"https?://[A-Za-z0-9.:\[\]-]+(/[\w.~%/+-]*)?", url, re.ASCII):
        raise ValueError('must be the site\'s whole address, such as "https://example.org/results/"')
    return url.rstrip("/") + "/" if url else ""


def _colour(text: str) -> str:
    if not re.fullmatch(r"#[0-9A-Fa-f]{6}", text):
        raise ValueError('must be a colour such as "#12395b"')
    return text


def _tile_url(url: str) -> str:
    if url and not (re.match(r"https?://", url) and all(f"{{{axis}}}" in url for axis in "xyz")):
        raise ValueError('must be an address with {z}, {x} and {y}, such as "https://example.org/{z}/{x}/{y}.png"')
    return url


Text = Annotated[str, Field(max_length=300), AfterValidator(tidy)]
LanguageCode = Annotated[str, AfterValidator(language_code)]
TitleSetting = Annotated[dict[LanguageCode, Text], BeforeValidator(_by_language), AfterValidator(_english_first)]
LongTextSetting = Annotated[
    dict[LanguageCode, Annotated[str, Field(max_length=2000)]],
    BeforeValidator(_by_language),
    AfterValidator(_english_first),
]


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class CertificateSettings(Settings):
    logo: str = ""
    colour: Annotated[str, AfterValidator(_colour)] = "#12395b"
    accent_colour: Annotated[str, AfterValidator(_colour)] = "#b4852a"
    signer: Text = ""
    signer_title: TitleSetting = {}
    signature: str = ""
    fallback_font: Annotated[tuple[str, ...], BeforeValidator(as_list)] = ()
    background: str = ""
    layout: str = ""


class MapSettings(Settings):
    tiles: Annotated[Text, AfterValidator(_tile_url)] = ""
    attribution: Text = ""

    @property
    def credit(self) -> list[tuple[str, str]]:
        """Splits the attribution into pieces of text, each with the address that it links to, or an empty one."""
        pieces, position = [], 0
        for link in _LINK.finditer(self.attribution):
            text, href = link["label"] or link["text"], link["url"] or link["href"]
            pieces += [(self.attribution[position : link.start()], ""), (text, href)]
            position = link.end()
        pieces.append((self.attribution[position:], ""))
        return [(html.unescape(text), href.replace("&amp;", "&")) for text, href in pieces if text]


class SiteSettings(Settings):
    title: TitleSetting = {}
    base_url: Annotated[Text, AfterValidator(_base_url)] = ""
    languages: Annotated[tuple[LanguageCode, ...], Field(min_length=1)] = DEFAULT_LANGUAGES
    certificate_languages: Literal["all", "home"] | tuple[str, ...] = "all"
    certificate_files: Literal["each", "shared"] = "each"
    host: Literal["github-pages", "cloudflare-pages", "netlify"] | None = None
    publish_anyway: Annotated[tuple[str, ...], BeforeValidator(as_list)] = ()
    country_file: str = ""
    postal_file: str = ""
    certificate: CertificateSettings = CertificateSettings()
    map: MapSettings = MapSettings()

    def public_url(self, path: str) -> str:
        """Returns a page's whole address, in the form that the host answers without a redirect."""
        if self.host == "cloudflare-pages":
            path = re.sub(r"(?<=/)index\.html$|\.html$", "", path)
        return self.base_url + path

    @field_validator("languages")
    @classmethod
    def _each_once(cls, languages: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(languages))

    @field_validator("certificate_languages", mode="before")
    @classmethod
    def _among_the_sites(cls, value: Any, info: ValidationInfo) -> Any:
        if value in ("all", "home"):
            return value
        if not (isinstance(value, list) and value and all(isinstance(code, str) for code in value)):
            raise ValueError('must be "all", "home" or a list such as ["en"]')
        codes = tuple(dict.fromkeys(map(language_code, value)))
        if not set(codes) <= set(info.data.get("languages", codes)):
            raise BadValue("names a language that is not in `languages`.", "Add it there, or remove it here.")
        return codes
