"""One language's messages and formats. Nothing here depends on the process's locale."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache, partial
from gettext import c2py
from typing import TypeVar

from babel import Locale
from babel.dates import format_date, format_interval
from babel.numbers import format_decimal, format_percent, get_decimal_symbol, get_group_symbol
from markupsafe import Markup, escape

from site_gen.model.contest import Title
from site_gen.model.languages import nearest
from site_gen.model.levels import Label
from site_gen.model.project import ENGLISH_PLURAL, Catalog
from site_gen.names import words

T = TypeVar("T")
PLACEHOLDER = re.compile(r"\{(\w+)\}")
plural_function = cache(c2py)


@cache
def _pieces(text: str, escaped: bool) -> list[str]:
    """Splits a message into plain text and the names of its placeholders, which alternate."""
    return PLACEHOLDER.split(str(escape(text)) if escaped else text)


def N_(message: str) -> str:
    """Marks a message for the catalogs. It is translated later, where it is used."""
    return message


# The keys are CLDR's ordinal categories. Each catalog's comments say which numbers a form is for.
ORDINALS = {
    "zero": N_("{zero}th"),
    "one": N_("{one}st"),
    "two": N_("{two}nd"),
    "few": N_("{few}rd"),
    "many": N_("{many}th"),
    "other": N_("{other}th"),
}
# Translators: your alphabet in order, for sorting names. An accented letter left out sorts with its plain one.
_ALPHABET = N_("abcdefghijklmnopqrstuvwxyz")
_ENGLISH = Locale("en")


class Language:
    def __init__(self, code: str, catalog: Catalog) -> None:
        self.code = code
        self.tag = code.replace("_", "-")
        self.locale = Locale.parse(code)
        self.right_to_left = self.locale.text_direction == "rtl"
        self._catalog = catalog
        self._group, self._decimal_mark = get_group_symbol(self.locale), get_decimal_symbol(self.locale)
        self._whole = format_percent(1, locale=self.locale)
        self._groups_of_three = self.locale.decimal_formats[None].grouping == (3, 3)
        self._letters = {letter: index for index, letter in enumerate(self.gettext(_ALPHABET).casefold())}
        # Here and in `Wording`, what recurs is worded once.
        self._number_by_babel = lru_cache(maxsize=20_000)(partial(format_decimal, locale=self.locale))
        self._chosen = cache(self._choice)
        self.ordinal = cache(self._ordinal)
        self.dates = cache(self._dates)

    def gettext(self, message: str, /, **values: object) -> str:
        found = self._catalog.get(message)
        text = found.forms[0] if found else message
        return self._filled(text, values) if values else text

    def ngettext(self, singular: str, plural: str, n: int | Decimal, /, **values: object) -> str:
        """Gettext has no form for a number with decimals. In most languages, that for 2 comes nearest."""
        forms, rule = self._catalog.get(singular) or ((singular, plural), ENGLISH_PLURAL)
        form = plural_function(rule)(2 if isinstance(n, Decimal) else n)
        return self._filled(forms[min(form, len(forms) - 1)], {"n": n, **values})

    def _filled(self, text: str, values: Mapping[str, object]) -> str:
        """Fills in the placeholders. If any value is Markup, the result is Markup with all other text escaped."""
        has_markup = Markup in map(type, values.values())
        pieces = _pieces(text, has_markup).copy()
        for index in range(1, len(pieces), 2):
            value = values[pieces[index]]
            if not isinstance(value, str):
                pieces[index] = self.number(value)
            else:
                pieces[index] = escape(value) if has_markup and type(value) is not Markup else value
        return Markup("".join(pieces)) if has_markup else "".join(pieces)

    def joined(self, *parts: object) -> str:
        """Joins the parts that are not empty, with a dot between them."""
        filled = [part for part in parts if isinstance(part, str) and part]
        return (Markup(" · ") if any(isinstance(part, Markup) for part in filled) else " · ").join(filled)

    def number(self, value: object) -> str:
        """A Decimal keeps all its decimals, also zeros, so that points line up in a table."""
        if isinstance(value, int) and self._groups_of_three:
            return f"{value:,}".replace(",", self._group)
        if isinstance(value, str):  # A figure may be text.
            return value
        if isinstance(value, Decimal):
            whole, _, decimals = f"{value:f}".partition(".")
            return self.number(int(whole)) + (decimals and self._decimal_mark + decimals)
        return self._number_by_babel(str(value))

    def share(self, fraction: str) -> str:
        return self._whole if fraction == "1" else fraction

    def hours(self, value: float) -> str:
        minutes = round(value * 60)
        return f"{minutes // 60}:{minutes % 60:02}"

    def _ordinal(self, n: int) -> str:
        form = self.locale.ordinal_form(n)
        if ORDINALS[form] not in self._catalog:
            form = _ENGLISH.ordinal_form(n)
        return self.gettext(ORDINALS[form], **{form: n})

    def _dates(self, first: date, last: date) -> str:
        if first == last:
            return format_date(first, "long", self.locale)
        return format_interval(first, last, "yMMMd", locale=self.locale)

    def pick(self, versions: Mapping[str, T]) -> T:
        return versions[self._chosen(*versions)]

    def _choice(self, *codes: str) -> str:
        """Chooses this language, else its nearest variant (de for de_AT), else English, else the first code."""
        return nearest(self.code, codes) or nearest("en", codes) or codes[0]

    def title(self, title: Title) -> str:
        return self.pick(title) if title else ""

    def label(self, label: Label) -> str:
        return self.title(dict(label))

    def in_order(self, names: Iterable[str]) -> list[str]:
        return sorted(names, key=self.sort_key)

    def sort_key(self, text: str) -> tuple[int, ...]:
        key = []
        for letter in unicodedata.normalize("NFC", text.casefold()):
            for plain in letter if letter in self._letters else "".join(words(letter)) or " ":
                # Spaces and digits come before the alphabet, other scripts after it.
                key.append(self._letters.get(plain, ord(plain) + (1000 if plain.isalpha() else -1000)))
        return tuple(key)


def plural_examples(rule: str, forms: int) -> str:
    numbers = [*range(1, 200), 0, 1_000_000]
    examples = ([str(n) for n in numbers if plural_function(rule)(n) == form][:3] for form in range(forms))
    return " ".join(f"Form [{form}] is for {', '.join(some) or 'fractions'}." for form, some in enumerate(examples))


def own_language_name(code: str) -> str:
    name = Locale.parse(code).get_display_name() or code
    return name[0].upper() + name[1:]
