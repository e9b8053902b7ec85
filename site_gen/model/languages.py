"""Language codes, and the choice among variants of one language by CLDR's data."""

import re
from collections.abc import Collection, Iterable

from babel import Locale, UnknownLocaleError, get_locale_identifier, parse_locale
from babel.core import get_global
from babel.languages import get_official_languages
from babel.localedata import locale_identifiers

from site_gen.findings import BadValue

_SCRIPT_MODIFIERS = {"latin": "Latn", "cyrillic": "Cyrl", "arabic": "Arab", "devanagari": "Deva"}
_OLDER_CODES = {"no_NO": "nb_NO", "tl": "fil", "sr@ijekavian": "sr_BA", "sr@ijekavianlatin": "sr_Latn_BA"}
_GETTEXT_CODE = re.compile(r"([^.@]*)(?:\.[\w-]+)?(?:@(\w+))?")  # It may name a character set, which is ignored.


def language_code(text: str) -> str:
    """Returns the code as URLs have it: de, pt_BR, zh_CN, and sr_Latn for gettext's sr@latin."""
    try:
        text = text.strip().replace("-", "_")
        found = _GETTEXT_CODE.fullmatch(_OLDER_CODES.get(text, text))
        language, region, script, variant = parse_locale(found[1] if found else "")[:4]
        modifier = ((found and found[2]) or "").lower()
        if modifier in _SCRIPT_MODIFIERS:
            script = _SCRIPT_MODIFIERS[modifier]
        elif modifier.title() in _SCRIPT_MODIFIERS.values():
            script = modifier.title()
        elif modifier == "valencia":
            region, variant = "ES", "VALENCIA"
        elif modifier not in ("", "euro"):
            raise ValueError(modifier)
        code = get_locale_identifier((language, region, script, variant))
        locale = Locale.parse(code)
        if locale.language != language or region not in (None, locale.territory):
            raise ValueError(code)  # Babel has put another locale in its place.
    except (ValueError, UnknownLocaleError):
        raise BadValue("is not a language code.", "Write one such as fr, pt_BR or sr@latin.") from None
    return code


def nearest(wanted: str, offered: Iterable[str]) -> str | None:
    """Returns the offered variant of the wanted language that suits its readers best: by script, then by region."""
    language, script, _ = _subtags(wanted)

    def fit(code: str) -> tuple[bool, bool, int, bool]:
        is_general = parse_locale(code)[1] is None
        return code == wanted, _subtags(code)[1] == script, len(_regions(code) & _regions(wanted)), is_general

    return max((code for code in offered if _subtags(code)[0] == language), key=fit, default=None)


def home_language(territory: str, offered: Collection[str]) -> str | None:
    """Returns the most widely spoken of the territory's official languages that is offered."""
    official = (language.partition("_")[0] for language in get_official_languages(territory, de_facto=True))
    return next(filter(None, (nearest(f"{language}_{territory}", offered) for language in official)), None)


def variants_by_region(offered: Iterable[str]) -> dict[str, str]:
    """Maps tags such as pt-Latn-AO to the nearest offered variant, for each language that is offered in several."""
    codes = list(offered)
    languages = [_subtags(code)[0] for code in codes]
    return {
        "-".join(filter(None, _subtags(known))): nearest(known, codes) or ""
        for known in sorted(locale_identifiers())
        if languages.count(known.partition("_")[0]) > 1
    }


def _subtags(code: str) -> tuple[str, str | None, str | None]:
    """Returns the language, script and region. If the code names no script, the likely one is taken."""
    language, region, script = parse_locale(code)[:3]
    likely = get_global("likely_subtags")
    full = likely.get(f"{language}_{region}") or likely.get(language) or language
    return language, script or parse_locale(full)[2], region


def _regions(code: str) -> frozenset[str]:
    """Returns the code's region and those whose usage it follows: Angola's Portuguese is Portugal's."""
    language, script, region = _subtags(code)
    if region is None:
        return frozenset()
    parents = get_global("parent_exceptions")
    parent = parents.get(f"{language}_{region}") or parents.get(f"{language}_{script}_{region}")
    return frozenset({region}) | (_regions(parent) if parent else frozenset())
