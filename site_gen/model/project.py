"""What a project folder holds beside its contests, after reading."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from site_gen.findings import Source
from site_gen.model.design import Design
from site_gen.model.settings import SiteSettings
from site_gen.radio.countries import CountryFile
from site_gen.radio.postal import PostalCodes

HOME_ARTICLE = "index"  # The article with this name is shown on the home page.
ENGLISH_PLURAL = "n != 1"


class Translation(NamedTuple):
    forms: tuple[str, ...]
    plural_rule: str = ENGLISH_PLURAL  # Each catalog file has its own.


Catalog = Mapping[str, Translation]


class Article(NamedTuple):
    """One of the committee's pages, in one language."""

    language: str
    title: str
    html: str


@dataclass(frozen=True)
class Project:
    settings: SiteSettings
    settings_source: Source
    countries: CountryFile
    postal_codes: PostalCodes
    articles: Mapping[str, Mapping[str, Article]]  # The committee's pages, by slug and then by language.
    attachments: Mapping[str, bytes]  # The files that articles link to.
    catalogs: Mapping[str, Catalog]
    templates: Mapping[str, str]
    assets: Mapping[str, bytes]
    copies: Mapping[str, Source]  # The project's file behind each attachment and own asset, by its path on the site.
    designs: Mapping[str, Design]  # The look of the certificates, by contest.


def own_templates(templates: Mapping[str, str]) -> dict[str, str]:
    """Returns the templates that the project adds or replaces. `templates` has each packaged one as packaged/<name>."""
    return {
        name: text
        for name, text in templates.items()
        if not name.startswith("packaged/") and text != templates.get(f"packaged/{name}")
    }
