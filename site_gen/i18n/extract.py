"""Collects the messages of the code, the country names and the templates into a catalog template."""

import io
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from typing import Any

from babel import Locale
from babel.messages.catalog import Catalog
from babel.messages.extract import extract
from babel.messages.pofile import write_po
from jinja2.ext import babel_extract

from site_gen.i18n.language import ORDINALS, plural_examples
from site_gen.resources import PACKAGE, data_table

_COMMENTS: dict[str, Any] = {"comment_tags": ["Translators:"], "strip_comment_tags": True}
_HEADING = "# Messages of site-gen. Keep every {placeholder} as it is; everything else is yours to translate."
_FIXED_DATE = datetime(2026, 1, 1, tzinfo=UTC)  # With a fixed date, the file changes only when a message does.


def new_catalog(language: str | None = None) -> Catalog:
    return Catalog(
        locale=language,
        project="site-gen",
        version="1",
        header_comment=_HEADING,
        creation_date=_FIXED_DATE,
        revision_date=_FIXED_DATE,
        msgid_bugs_address=" ",
        last_translator=" ",
        language_team=" ",
        fuzzy=False,
    )


def add_template_messages(catalog: Catalog, templates: Mapping[str, str]) -> None:
    for name, text in sorted(templates.items()):
        found = extract(babel_extract, io.BytesIO(text.encode()), **_COMMENTS, options={"silent": "false"})  # type: ignore[arg-type]
        _add(catalog, f"templates/{name}", found)


def packaged_messages(templates: Mapping[str, str]) -> Catalog:
    catalog = new_catalog()
    add_template_messages(catalog, templates)
    for path in sorted([*PACKAGE.glob("i18n/*.py"), *PACKAGE.glob("render/**/*.py")], key=lambda p: p.as_posix()):
        found = extract("python", io.BytesIO(path.read_bytes()), **_COMMENTS)
        _add(catalog, f"site_gen/{path.relative_to(PACKAGE).as_posix()}", found)
    for prefix, (_, name) in data_table("territories")["part"].items():
        catalog.add(name, auto_comments=[f"The country with the prefix {prefix}."])
    return catalog


def _add(
    catalog: Catalog, origin: str, found: Iterable[tuple[int, str | tuple[str, ...], list[str], str | None]]
) -> None:
    for _, message, comments, _ in found:
        note = " ".join(" ".join(comments).split())
        catalog.add(message, locations=[(origin, 0)], auto_comments=[note] if note else [])


def merge(catalog: Catalog, messages: Catalog, language: str) -> None:
    """Brings a catalog up to date, and says in it which numbers each plural and ordinal form is for."""
    catalog.update(messages, update_creation_date=False)
    ordinal_forms = {message: form for form, message in ORDINALS.items()}
    form_of = Locale.parse(language).ordinal_form
    plurals = plural_examples(catalog.plural_expr, catalog.num_plurals)
    for message in catalog:
        if message.pluralizable:
            message.auto_comments = [*message.auto_comments, plurals]
        elif form := ordinal_forms.get(str(message.id)):
            places = [str(n) for n in range(1, 1000) if form_of(n) == form][:5]
            unused = "This language has no use for this form of a place. Copy {other}th's, with this placeholder."
            message.auto_comments = [f"A place, for numbers such as {', '.join(places)}." if places else unused]


def as_po(catalog: Catalog) -> bytes:
    for message in catalog:
        message.flags.discard("python-format")  # A translation may say "100 %".
    buffer = io.BytesIO()
    write_po(buffer, catalog, width=120, include_lineno=False)
    lines = buffer.getvalue().splitlines(keepends=True)
    return b"".join(line for line in lines if not line.startswith(b'"Generated-By:')).rstrip() + b"\n"
