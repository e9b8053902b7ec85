"""A whole project folder."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TypeVar

from site_gen.findings import Problem, Source, did_you_mean, quoted
from site_gen.inputs.contest.folder import read_contest
from site_gen.inputs.formats.country_file import packaged_countries, parse_country_file
from site_gen.inputs.formats.files import Files, visible_files
from site_gen.inputs.formats.postal_file import parse_postal_file
from site_gen.inputs.formats.toml_file import TomlFile
from site_gen.inputs.site.articles import read_articles
from site_gen.inputs.site.catalogs import catalog_path, packaged_keys, predates, read_catalog
from site_gen.inputs.site.designs import DesignReader
from site_gen.inputs.site.templates import read_templates
from site_gen.inputs.tables.homes import HomeReader
from site_gen.model.contest import Contest
from site_gen.model.project import Catalog, Project, own_templates
from site_gen.model.settings import CertificateSettings, SiteSettings
from site_gen.names import is_safe_name
from site_gen.radio.postal import PostalCodes

T = TypeVar("T")
_TAKEN_NAMES = ("calls", "history", "pages", "index.html")  # These stand beside the contests in each language's folder.


class ProjectReader:
    """Reads each contest on request, so that a build can leave out those that it knows already."""

    def __init__(self, files: Files) -> None:
        self.files, self._content = files, files.root / "content"
        self.settings, self._languages_source = read_settings(files)
        before = set(files.inputs)
        countries = _own_data(self.settings.country_file, parse_country_file, files) or packaged_countries()
        postal_codes = PostalCodes(_own_data(self.settings.postal_file, parse_postal_file, files) or {})
        self._homes = HomeReader(countries, postal_codes)
        # This cache key changes with the committee's own country file and postal codes, which every contest uses.
        self.key = [(path, digest) for path, digest in files.inputs.items() if path not in before]
        self.folders = _contest_folders(self._content / "contests", files)

    def contest(self, folder: Path, files: Files) -> Contest | None:
        try:
            return read_contest(folder, files, self._homes, self.key)
        except Problem as problem:
            files.findings.report(problem)
            return None

    def project(self, certificates: Mapping[str, CertificateSettings]) -> Project:
        """Reads all that is not a contest. `certificates` has each contest's certificate settings, by its id."""
        content, files, settings = self._content, self.files, self.settings
        articles, attachments = read_articles(content / "pages", files)
        templates, assets, own_assets = read_templates(files)
        own = own_templates(templates)
        copies = {name: files.root / "templates" / name for name in own_assets}
        copies |= {f"files/{name}": content / "pages" / name for name in attachments}
        designs = DesignReader(content, settings.certificate, files)
        return Project(
            settings=settings,
            settings_source=self._languages_source.at(None),
            countries=self._homes.countries,
            postal_codes=self._homes.postal_codes,
            articles=articles,
            attachments=attachments,
            catalogs={code: _catalog(code, own, files, self._languages_source) for code in settings.languages},
            templates=templates,
            assets=assets,
            copies={path: files.source(file) for path, file in copies.items()},
            designs={name: designs.for_contest(content / "contests" / name, own) for name, own in certificates.items()},
        )


def read_settings(files: Files) -> tuple[SiteSettings, Source]:
    """Returns the settings of site.toml, and the place of its line that lists the languages."""
    path = files.root / "content" / "site.toml"
    if path.exists():
        try:
            toml = TomlFile(path, files)
            settings = toml.validate(SiteSettings, toml.data) or SiteSettings()
            if settings.map.tiles and not settings.map.attribution:
                example = "© [OpenStreetMap](https://www.openstreetmap.org/copyright) contributors"
                fault, remedy = "The tiles would be shown without their credit.", f'Add it: attribution = "{example}".'
                files.findings.warn(toml.at("map", "tiles"), "attribution", fault, remedy)
            return settings, toml.at("languages")
        except Problem as problem:
            files.findings.report(problem)
    return SiteSettings(), files.source(path)


def _own_data(name: str, parse: Callable[[str, Source], T], files: Files) -> T | None:
    """Reads a file that site.toml names. Returns None if it names none, or if the file has a fault."""
    if name:
        path = files.locate(files.root / "content", name)
        try:
            return parse(files.read_text(path), files.source(path))
        except Problem as problem:
            files.findings.report(problem)
    return None


def _contest_folders(parent: Path, files: Files) -> list[Path]:
    folders = [path for path in visible_files(parent) if path.is_dir()]
    if not folders:
        remedy = "Give the project's folder, or start one with `site-gen init DIR`."
        files.findings.error(files.source(parent), "no-contest", "There is no contest folder here.", remedy)
    taken = set(_TAKEN_NAMES)
    for folder in folders:
        if not is_safe_name(folder.name) or folder.name.lower() in taken:
            fault = "The folder's name becomes part of the site's addresses."
            remedy = (
                "Rename it with letters, digits and hyphens, such as cqww-2021. "
                f"Do not use the name of another contest, or {', '.join(_TAKEN_NAMES[:3])}."
            )
            files.findings.error(files.source(folder), "contest-name", fault, remedy)
        taken.add(folder.name.lower())
    return folders


def _catalog(language: str, own: Mapping[str, str], files: Files, named_at: Source) -> Catalog:
    findings, errors = files.findings, files.findings.errors
    catalog = read_catalog(language, files)
    source = files.source(catalog_path(files.root / "locales", language))
    for key in (catalog or {}).keys() - packaged_keys():
        if not any(key in text for text in own.values()):
            fault = f"{quoted(key)} is translated, but the site has no such message."
            remedy = f"Restore its msgid, or run `site-gen locales update`.{did_you_mean(key, packaged_keys())}"
            findings.warn(source, "unknown-message", fault, remedy)
    if language.partition("_")[0] == "en":
        return catalog or {}
    if catalog is None:
        remedy = f"Start one with `site-gen locales add {language}`."
        findings.error(named_at, "catalog", f'There is no catalog for "{language}".', remedy)
        return {}
    missing = packaged_keys() - catalog.keys()
    if missing and errors == findings.errors:
        if predates(language, missing, files):  # An upgrade must not fail a strict build.
            fact = f"Messages that are new, and so appear in English: {len(missing)}."
            findings.note(source, "untranslated", fact, "Run `site-gen locales update`, and translate them.")
        else:
            fault = f"Messages that are empty or fuzzy, and so appear in English: {len(missing)}."
            findings.warn(source, "untranslated", fault, "Translate them.")
    return catalog
