"""A soapbox: what of it may be published, and its plain statements of a first licence or an age."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from site_gen.findings import BadValue, Source
from site_gen.inputs.values import dates
from site_gen.model.contest import Statement

_BEFORE_AT = r"(?:mailto:)?[0-9A-Za-zÀ-ɏ_.%+-]{1,64}"
_HOST = r"[0-9A-Za-zÀ-ɏ-]+"
_AT = r" ?(?:[@＠]|[(\[{](?i:at)[)\]}]) ?"
_DOT_IN_WORDS = r"(?: ?[(\[{](?i:dot)[)\]}] ?| (?i:dot) )"
_USUAL_ENDING = r"(?:com|org|net|edu|gov|info|eu|ca|de|fr|jp|nl|pl|ru|uk|COM|ORG|NET)\b"
# The looser the spelling, the surer the ending must be, or "100 W @ home. It was fun" would go too.
_EMAIL_FORMS = (
    rf"{_BEFORE_AT}[@＠](?:{_HOST}\.)+[A-Za-z]{_HOST}",
    rf"{_BEFORE_AT}{_AT}{_HOST}(?:\.{_HOST})*(?:[.,] ?| \. ?){_USUAL_ENDING}",
    rf"{_BEFORE_AT}{_AT}(?:{_HOST}\.)+[a-z]{{2,4}}\b",
    rf"{_BEFORE_AT}(?:{_AT}| (?i:at) )(?:{_HOST}{_DOT_IN_WORDS})+{_HOST}",
)
_ANY_FORM = "|".join(_EMAIL_FORMS)
_EMAIL = re.compile(rf"[<(](?:{_ANY_FORM})[>)]|{_ANY_FORM}")
# The statements are in English, German and Dutch.
_YEAR = r"(?:19|20)\d\d"
_DATE = (
    rf"(?P<date>{_YEAR}-\d\d?(?:-\d\d?)?|(?:\d\d?[-./] ?){{1,2}}{_YEAR}"
    rf"|(?:\d\d?\w{{0,2}}\.? )?[^\W\d]{{3,9}}\.? (?:\d\d?\w{{0,2}},? )?{_YEAR}|{_YEAR})\b"
)
_LINK = r"(?:[ :=,-]+(?:back|date|year|first|issued|on|in|since|am|im|seit|vom|jahre?|op|sinds|van|was|is))*[ :=,-]+"
_LICENCE = r"(?:licen[sc]ed?|(?:erst)?lizen[sz](?:iert|datum)?|gelicenseerd|licentie(?:datum)?|machtiging)"
_YEARS = r"(?P<years>\d\d?) ?(?:years?|yrs?|jahren?|jaar)"
_LICENCE_STATEMENTS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"\b{_LICENCE}(?: (?:as|als) (?:an? )?\w+)?{_LINK}{_DATE}",
        rf"\b(?:ham|(?:funk|zend|radio ?)?amateur) (?:since|seit|sinds) {_DATE}",
        rf"\b(?:seit|sinds|wurde|in|im) {_DATE} (?:erstmals )?(?:{_LICENCE}|(?:funk|zend)amateur)",
        rf"\b(?:{_LICENCE}|ham) (?:for |seit |sinds )?(?:over |about )?{_YEARS}\b(?! old)",
        rf"\b(?:seit|sinds|al) {_YEARS} (?:{_LICENCE}|(?:funk|zend)amateur)",
    )
]
_AGE_STATEMENTS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        r"(?<!\bat )(?<!\bsince )(?<!\bthe )\b(?:aged?|alter|leeftijd)(?: is| ist)?[ :=-]*(?P<years>\d\d?)\b",
        rf"\b(?:i am|i['’]?m|ich bin|ik ben|op(?:erator)? is) (?:now |jetzt |nu )?{_YEARS}\b",
        r"\b(?:i am|i['’]?m|ich bin|ik ben) (?P<years>\d\d?)(?:\W*$|,| (?:and|und|en)\b)",
        rf"^(?:youth\W+)?{_YEARS} (?:old|alt|oud)(?:\W*$|,)",
        rf"\b(?:born|dob|birth ?(?:date|day|year)?|geboren|geburts(?:datum|jahr)|jahrgang|geboorte\w+){_LINK}{_DATE}",
    )
]
_ANY_AGE = re.compile(
    r"\b(?P<before>\d\d?)[ -]?(?:(?:years?|yrs?)[ -](?:old|young|of age)|y/?o\b|jahre alt|j(?:ä|ae)hrig|jaar oud|jarig)"
    r"|\b(?:aged?|alter|leeftijd|i am|i['’]?m|ich bin|ik ben|op(?:erator)? is)"
    r"(?: is| ist| now| only| just| erst| jetzt| nu| pas)?[ :=-]*(?P<after>\d\d?)\b",
    re.IGNORECASE,
)
_SOMEONE_ELSE = re.compile(
    r"\b(?:he|she|his|her|who|dad|father|mom|mother|grand\w+|uncle|elmer|mentor|host|friend|son|daughter|wife|husband"
    r"|club|vater|papa|mutter|opa|onkel|freund|sohn|tochter|vader|moeder|oom|vriend|zoon|dochter)\b",
    re.IGNORECASE,
)
_SENTENCE_END = re.compile(r"(?<=[^\W\d]{4}[.!?])\s+|(?<=[.!?])\s+(?=[^\W\d]+\s+[^\W\d])|;")


def without_email(text: str) -> str:
    return _EMAIL.sub("[…]", text)


def licence_statement(text: str, source: Source) -> Statement | None:
    return next(_statements(text, _LICENCE_STATEMENTS, source), None)


def age_statement(text: str, source: Source) -> Statement | None:
    return next(_statements(text, _AGE_STATEMENTS, source), None)


def ages_in(text: str, day: date) -> Iterator[int]:
    """Yields the lowest age that each date of birth allows, and each age that is named: it may be the writer's."""
    for statement in _statements(text, _AGE_STATEMENTS, Source("")):
        if statement.latest_day:
            yield day.year - statement.latest_day.year - 1
    yield from (int(found["before"] or found["after"]) for found in _ANY_AGE.finditer(text))


def _statements(text: str, patterns: list[re.Pattern[str]], source: Source) -> Iterator[Statement]:
    for sentence in _SENTENCE_END.split(text):
        for pattern in patterns:
            found = pattern.search(sentence)
            if found and not _SOMEONE_ELSE.search(sentence[: found.start()]):
                if written := found.groupdict().get("date"):
                    yield Statement(source, found[0], latest_day=_latest_day(written))
                else:
                    yield Statement(source, found[0], years=int(found["years"]))


def _latest_day(text: str) -> date:
    """Returns the latest day that the text can mean, so that a vague date counts in the entrant's favour."""
    days = []
    for order in ("dmy", "mdy"):
        with suppress(BadValue):
            days.append(dates.period(text, order).last)
    return max(days, default=date(int(re.findall(_YEAR, text)[0]), 12, 31))
