"""Gettext catalogs, read straight from the .po file and checked for what would break a page."""

import io
import re
from collections.abc import Iterator, Set
from functools import cache, partial
from pathlib import Path

from babel.messages import catalog as babel
from babel.messages.pofile import PoFileError, read_po

from site_gen.findings import BadValue, Problem, Source, quoted
from site_gen.i18n.language import PLACEHOLDER, plural_examples, plural_function
from site_gen.inputs.formats.files import Files, visible_files
from site_gen.model.languages import language_code
from site_gen.model.project import Catalog, Translation
from site_gen.resources import LOCALES

_STRING = r'"(?:[^"\\]|\\.)*"'
_LINE = re.compile(rf"(?:#.*|(?:(?P<keyword>msgctxt|msgid|msgid_plural|msgstr(?:\[\d\])?)\s*)?(?P<text>{_STRING}))?")
_MAY_FOLLOW = {
    "": ("msgctxt", "msgid"),
    "msgctxt": ("msgid",),
    "msgid": ("msgid_plural", "msgstr"),
    "msgid_plural": ("msgstr[0]",),
    "msgstr": ("msgctxt", "msgid"),
    **{f"msgstr[{n}]": (f"msgstr[{n + 1}]", "msgctxt", "msgid") for n in range(10)},
}


def catalog_path(locales: Path, language: str) -> Path:
    """Returns the path of a language's catalog. Its folder may spell the code as gettext does: sr@latin for sr_Latn."""
    name = language
    if not (locales / language).is_dir():
        name = next((path.name for path in visible_files(locales) if _code_of(path.name) == language), language)
    return locales / name / "LC_MESSAGES" / "messages.po"


def _code_of(folder: str) -> str | None:
    try:
        return language_code(folder)
    except ValueError:
        return None


def message_key(message: babel.Message) -> str:
    return message.id if isinstance(message.id, str) else message.id[0]


@cache
def packaged_keys() -> frozenset[str]:
    template = read_po(io.StringIO((LOCALES / "messages.pot").read_text("utf-8")))
    return frozenset(message_key(message) for message in template if message.id)


def read_catalog(language: str, files: Files) -> Catalog | None:
    """Returns the packaged catalog with the project's messages over it, or None if the language has neither."""
    paths = dict.fromkeys(catalog_path(locales, language).resolve() for locales in (LOCALES, files.root / "locales"))
    found = [path for path in paths if path.is_file()]
    # Without the cache, this would be most of the work of reading a small project again.
    key = [str(path) for path in found], sorted(packaged_keys())
    return files.reused(f"/catalog {language}", key, partial(_merged, found, language)) if found else None


def _merged(paths: list[Path], language: str, files: Files) -> Catalog:
    merged: dict[str, Translation] = {}
    for path in paths:
        try:
            merged.update(_translations(*read_po_file(path, language, files), files.source(path), files))
        except Problem as problem:
            files.findings.report(problem)
    return merged


def predates(language: str, missing: Set[str], files: Files) -> bool:
    """Tells whether the project's catalog is from an earlier release: it has most messages, and lists none of these."""
    path = catalog_path(files.root / "locales", language)
    if not path.is_file() or len(missing) > len(packaged_keys()) / 2:
        return False
    catalog, _ = read_po_file(path, language, files)
    return missing.isdisjoint(message_key(message) for message in catalog)


def read_po_file(path: Path, language: str, files: Files) -> tuple[babel.Catalog, list[str]]:
    """Returns the catalog and the file's lines."""
    source = files.source(path)
    try:
        code = language_code(language)
    except BadValue as bad:
        raise Problem(source, f'The folder\'s name "{language}" {bad.fault}', bad.remedy) from None
    lines = [line.strip() for line in files.read_text(path).split("\n")]
    # Babel reads past broken quotes without a word, so the syntax is checked here.
    if faults := list(_syntax_faults(lines, source)) or list(_repeats(lines, source)):
        for fault in faults[:-1]:
            files.findings.report(fault)
        raise faults[-1]
    text = re.sub(r"charset=[\w-]+", "charset=UTF-8", "\n".join(lines), count=1)
    # The dates do not matter, and editors write them in ways that Babel refuses.
    text = re.sub(r'(?m)^"(POT-Creation|PO-Revision)-Date:(?! \d{4}-\d\d-\d\d \d\d:\d\d[+-]\d{4}\\n"$).*$', '""', text)
    try:
        catalog = read_po(io.BytesIO(text.encode()), locale=code, abort_invalid=True)
    except PoFileError as error:
        what = "has more plural forms than the language" if "num_plurals" in str(error) else "cannot be read"
        raise Problem(source.at(error.lineno + 1), f"This message {what}.", "Compare it with the others.") from None
    except ValueError as error:
        raise Problem(source, f"The catalog cannot be read ({error}).", "Compare it with a new one.") from None
    try:
        sound = {plural_function(catalog.plural_expr)(n) for n in range(200)} <= set(range(catalog.num_plurals))
    except (ValueError, ArithmeticError):
        sound = False
    if not sound:
        number = next((n for n, line in enumerate(lines, 1) if "Plural-Forms" in line), None)
        remedy = "Delete the line to use the language's usual rule."
        raise Problem(source.at(number), "The rule in Plural-Forms is broken or does not fit nplurals.", remedy)
    return catalog, lines


def _syntax_faults(lines: list[str], source: Source) -> Iterator[Problem]:
    previous, last = "", 0
    for number, line in enumerate(lines, 1):
        found = _LINE.fullmatch(line)
        keyword = re.match(r"msg[\w\[\]]*", line)
        if not found:
            remedy = 'Put the text between two plain quotes ("). Write a quote inside the text as \\".'
            yield Problem(source.at(number), f"This line has an unclosed or stray quote: `{line[:80]}`.", remedy)
        elif keyword and keyword[0] not in _MAY_FOLLOW.get(previous, (keyword[0],)):
            yield Problem(source.at(number), f"{_MAY_FOLLOW[previous][0]} is missing before {keyword[0]}.", "Add it.")
        elif found["text"] and not keyword and not previous:
            yield Problem(source.at(number), "This text belongs to no message.", "Put msgid before it, or delete it.")
        if keyword:
            previous, last = keyword[0], number
    if previous in ("msgctxt", "msgid", "msgid_plural"):
        yield Problem(source.at(last), f'The last message has no {_MAY_FOLLOW[previous][-1]} "".', "Add it.")


def _repeats(lines: list[str], source: Source) -> Iterator[Problem]:
    """Finds messages that stand twice. Babel keeps the first, even if it is empty, and the second would be lost."""
    text = "\n".join(lines)
    first_lines: dict[str, int] = {}
    for found in re.finditer(rf"(?m)^msgid\s*((?:{_STRING}\s*)+)", text):
        number = text.count("\n", 0, found.start()) + 1
        key = "".join(part[1:-1] for part in re.findall(_STRING, found[1]))
        if (first := first_lines.setdefault(key, number)) != number:
            yield Problem(source.at(number), f"{quoted(key)} is already in line {first}.", "Translate it there.")


def _translations(
    catalog: babel.Catalog, lines: list[str], source: Source, files: Files
) -> Iterator[tuple[str, Translation]]:
    for message in catalog:
        key = message_key(message)
        forms = (message.string or "",) if isinstance(message.string, str | None) else tuple(message.string)
        if not key or message.fuzzy or not any(map(str.strip, forms)):
            continue
        written = _translation_lines(lines, message.lineno or 1)
        faults = list(_message_faults(message, forms, written, catalog))
        for number, fault, remedy in faults:
            files.findings.error(source.at(number), "translation", fault, remedy)
        if not faults:
            yield key, Translation(forms, catalog.plural_expr)


def _translation_lines(lines: list[str], msgid_line: int) -> list[int]:
    numbers: list[int] = []
    for number in range(msgid_line, len(lines) + 1):
        if lines[number - 1].startswith("msgstr"):
            numbers.append(number)
        elif numbers and lines[number - 1].startswith("msg"):
            break
    return numbers


def _message_faults(
    message: babel.Message, forms: tuple[str, ...], numbers: list[int], catalog: babel.Catalog
) -> Iterator[tuple[int, str, str]]:
    """Yields the line number, the fault and the remedy of each thing that is wrong with a translation."""
    key, plurals = message_key(message), catalog.num_plurals
    if message.pluralizable and (len(numbers) != plurals or not all(map(str.strip, forms))):
        remedy = (
            f"Fill in msgstr[0] to msgstr[{plurals - 1}], and no more. {plural_examples(catalog.plural_expr, plurals)}"
        )
        yield numbers[0], f"The translation of {quoted(key)} needs {plurals} plural forms.", remedy
        return
    # The packaged messages have the same placeholders in both forms, whatever a catalog's msgid_plural says.
    is_own_plural = message.pluralizable and key not in packaged_keys()
    wanted = set(PLACEHOLDER.findall(message.id[1] if is_own_plural else key))
    for index, (number, form) in enumerate(zip(numbers, forms, strict=False)):
        used = set(PLACEHOLDER.findall(form))
        if message.pluralizable and _is_for_one_number(index, catalog.plural_expr):
            used |= wanted & {"n"}  # "one log" says as much as "1 log".
        if used != wanted:
            faults = [f"lacks {{{name}}}" for name in sorted(wanted - used)]
            faults += [f"has the unknown {{{name}}}" for name in sorted(used - wanted)]
            remedy = f"Keep the placeholders of {quoted(key)} as they are."
            yield number, f"{quoted(form)} {' and '.join(faults)}.", remedy


def _is_for_one_number(form: int, rule: str) -> bool:
    return sum(plural_function(rule)(n) == form for n in (*range(1100), 1_000_000)) == 1
