from collections.abc import Iterable
from pathlib import Path

import click
from babel.messages.catalog import Catalog

from site_gen.cli.common import project_argument, say, show
from site_gen.findings import Findings, Problem, Source
from site_gen.i18n import extract
from site_gen.inputs.formats.files import Files
from site_gen.inputs.site.catalogs import catalog_path, message_key, read_catalog, read_po_file
from site_gen.inputs.site.templates import packaged_templates, read_templates
from site_gen.model.languages import language_code
from site_gen.model.project import own_templates
from site_gen.publish.writing import write_file
from site_gen.resources import LOCALES


@click.group()
def locales() -> None:
    """Start, update and measure translations."""


@locales.command()
@click.argument("language", metavar="LANG")
@project_argument
def add(language: str, project: Path) -> None:
    """Start a catalog for a language, such as fr or pt_BR."""
    try:
        language = language_code(language)
    except ValueError as error:
        raise click.BadParameter(f'"{language}" {error}', param_hint="LANG") from None
    catalog = extract.new_catalog(language)
    extract.merge(catalog, _messages(_project_files(project)), language)
    path = catalog_path(project / "locales", language)
    write_file(path, extract.as_po(catalog), remedy="`site-gen locales update` adds new messages to it.")
    if catalog_path(LOCALES, language).exists():
        advice = "Fill in only the messages that you want to word differently."
    else:
        advice = f'Translate it, and add "{language}" to `languages` in content/site.toml.'
    say(f"Wrote {path}. {advice}")


@locales.command()
@project_argument
def update(project: Path) -> None:
    """Merge new messages into the project's catalogs, keeping all translations."""
    files = _project_files(project)
    messages = _messages(files)
    folder = files.root / "locales"
    merged = {}
    for language in _languages([folder]):
        try:
            merged[language], _ = read_po_file(catalog_path(folder, language), language, files)
            extract.merge(merged[language], messages, language_code(language))
        except Problem as problem:
            files.findings.report(problem)
    _stop_on_errors(files.findings)
    write_file(folder / "messages.pot", extract.as_po(messages), replace=True)
    for language, catalog in merged.items():
        write_file(catalog_path(folder, language), extract.as_po(catalog), replace=True)
    say(f"Updated {', '.join(['messages.pot', *merged])} in {project / 'locales'}.")


@locales.command()
@project_argument
def status(project: Path) -> None:
    """Show how much of each language is translated."""
    files = Files(project.resolve(), Findings())
    keys = [message_key(message) for message in _messages(files) if message.id]
    for language in _languages([LOCALES, files.root / "locales"]):
        catalog = read_catalog(language, files) or {}
        done = sum(key in catalog for key in keys)
        rest = f"; {len(keys) - done} empty, fuzzy or faulty" if done < len(keys) else ""
        click.echo(f"{language}: {done} of {len(keys)} messages ({100 * done // len(keys)}%){rest}")
    _stop_on_errors(files.findings)


def _project_files(project: Path) -> Files:
    if not any((project / name).is_dir() for name in ("content", "locales")):
        raise Problem(Source(str(project.resolve())), "This is not a project: it has no content folder.", "Name one.")
    return Files(project.resolve(), Findings())


def _messages(files: Files) -> Catalog:
    """Returns the packaged messages together with those of the project's own templates."""
    messages = extract.packaged_messages(packaged_templates())
    extract.add_template_messages(messages, own_templates(read_templates(files)[0]))
    return messages


def _languages(folders: Iterable[Path]) -> list[str]:
    return sorted({path.parts[-3] for folder in folders for path in folder.glob("*/LC_MESSAGES/messages.po")})


def _stop_on_errors(findings: Findings) -> None:
    show(findings)
    if findings.errors:
        raise SystemExit(1)
