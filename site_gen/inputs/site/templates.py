"""Templates and assets: the packaged ones, with the project's over them."""

from collections.abc import Iterator
from pathlib import Path

from jinja2 import Environment, TemplateSyntaxError

from site_gen.findings import Problem
from site_gen.inputs.formats.files import Files, files_below
from site_gen.names import is_safe_name
from site_gen.resources import TEMPLATES

_ASSETS = "assets/"


def packaged_templates() -> dict[str, str]:
    return {name: path.read_text("utf-8") for name, path in _walk(TEMPLATES) if not name.startswith(_ASSETS)}


def read_templates(files: Files) -> tuple[dict[str, str], dict[str, bytes], list[str]]:
    """Returns the templates and the assets by name, and the names of the assets that the project adds or replaces.

    A packaged template stays within reach as packaged/<name>.
    """
    templates = packaged_templates()
    templates |= {f"packaged/{name}": text for name, text in templates.items()}
    packaged_assets = {name: path.read_bytes() for name, path in _walk(TEMPLATES) if name.startswith(_ASSETS)}
    assets = dict(packaged_assets)
    for name, path in _walk(files.root / "templates"):
        try:
            if name.startswith(_ASSETS):
                if not all(map(is_safe_name, name.split("/"))):
                    remedy = "Name the file with letters, digits, dots and hyphens only."
                    raise Problem(files.source(path), "The file's name cannot be used.", remedy)
                assets[name] = files.read_bytes(path)
            elif (text := files.read_text(path)) != templates.get(name):
                Environment().parse(text)
                templates[name] = text
        except TemplateSyntaxError as error:
            fault = f"The template is not valid Jinja: {error.message}"
            files.findings.error(
                files.source(path).at(error.lineno), "template", fault, "Correct it, or delete the file."
            )
        except Problem as problem:
            files.findings.report(problem)
    return templates, assets, [name for name, content in assets.items() if content != packaged_assets.get(name)]


def _walk(folder: Path) -> Iterator[tuple[str, Path]]:
    return ((path.relative_to(folder).as_posix(), path) for path in files_below(folder))
