"""The rounds of a series: whether a name is a round's, and the day that it or a column gives."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, date, datetime
from typing import NamedTuple

from site_gen.findings import BadValue
from site_gen.inputs.values import dates
from site_gen.names import has_words, slug, tidy, words
from site_gen.proposing.columns import Column

_ROUND_NOUNS = "(?:round|runde|ronde|leg|session|month|monat|maand|week|woche)"
_ROUND_WORDS = f"{_ROUND_NOUNS}(?:s|id|no|nr|[0-9]+)?"
_DATE_WORDS = "date|datum|day|tag|dag|start"
_YEAR = "(?:19|20)[0-9]{2}"
_DATE = re.compile(
    rf"(?<![0-9])(?:{_YEAR}[-/._][0-9]{{1,2}}[-/._][0-9]{{1,2}}|{_YEAR}[01][0-9][0-3][0-9]"
    rf"|[0-9]{{1,2}}[-/._] ?[0-9]{{1,2}}[-/._] ?{_YEAR}|[0-9]{{1,2}}[/.][0-9]{{1,2}}[/.][0-9]{{2}}"
    rf"|[0-9]{{1,2}}(?:st|nd|rd|th)?\.?[ _-]?[^\W\d_]{{3,9}}\.?[ _-]?{_YEAR}"
    rf"|[^\W\d_]{{3,9}}\.? [0-9]{{1,2}}(?:st|nd|rd|th)?,? {_YEAR})(?![0-9])"
)
_NUMBERED_MONTH = re.compile(rf"(?<![0-9]){_YEAR}[-_/](0[1-9]|1[0-2])(?![0-9])")
_NUMBERED_ROUND = re.compile(
    rf"(?<![a-z]){_ROUND_NOUNS}[ _-]?(?P<number>[0-9]{{1,3}})(?![0-9]|[./][0-9])", re.IGNORECASE
)
# "Round 3 March 2025" was not on the third.
_NUMBER_BEFORE_A_MONTH = re.compile(rf"{_ROUND_NOUNS}[ _-]?[0-9]{{1,2}}(?=[ _-][^\W\d_])", re.IGNORECASE)


class Round(NamedTuple):
    id: str
    title: str  # Empty if the id says it all.
    day: date | None = None
    month: date | None = None  # The first day of its month, if its name has one.
    is_named_by_date: bool = False  # The committee's files give it only a day or a month, and no number.


def are_rounds(names: Sequence[str]) -> bool:
    """Tells whether there are several names, and all are like "Round 3", "2025-03-16" or "March"."""
    is_round = [_DATE.search(name) or _month_in(name, None) or has_words(name, _ROUND_WORDS) for name in set(names)]
    return len(is_round) > 1 and all(is_round)


def has_rounds(column: Column) -> bool:
    if column.meaning in ("received", "extension", "licensed") or column.has_bands_or_modes:
        return False
    return has_words(column.name, f"{_ROUND_WORDS}|{_DATE_WORDS}") or are_rounds(column.texts)


def rounds_named(names: Sequence[str], year: int | None) -> list[Round]:
    """Returns each name's round. No id has a year in it, since records pass from year to year by the event's id."""
    rounds = [_round(name, day, year) for name, day in zip(names, _days_in(names), strict=True)]
    titles = _titles_for_any_year([one for one in rounds if one.is_named_by_date])
    return [one._replace(id=slug(titles[one.id]), title=titles[one.id]) if one.id in titles else one for one in rounds]


def _titles_for_any_year(rounds: Sequence[Round]) -> dict[str, str]:
    """Maps each id to its month's name if each round has a month of its own, and else to "Round 1" and so on."""
    days = {one.id: one.day or one.month for one in rounds}
    months = {name: f"{day:%B}" for name, day in days.items() if day}
    if len(set(months.values())) == len(days):
        return months
    in_order = sorted(days, key=lambda name: days[name] or date.max)
    return {name: f"Round {number}" for number, name in enumerate(in_order, 1)}


def without_round(name: str) -> str:
    """Returns what a file's name says beside its round, such as a band."""
    rest = _NUMBERED_ROUND.sub(" ", _NUMBERED_MONTH.sub(" ", _DATE.sub(" ", name)))
    rest = re.sub(r"[^\W\d_]+", lambda word: "" if _month_in(word[0], None) else word[0], rest)
    return tidy(rest).strip(" -_") or name


def days_by(keys: Sequence[str], columns: Sequence[Column]) -> dict[str, date]:
    """Returns the day of each key, from the column that has one date in all the rows with that key."""
    found = []
    for column in columns:
        is_heading = column.position is None
        if column.meaning is None and (is_heading or has_words(column.name, _DATE_WORDS)):
            pairs = set(zip(keys, _days_in(column.texts), strict=True))
            days = {key: day for key, day in pairs if day}
            if len(days) == len(pairs) == len(set(days.values())):
                found.append(days)
    return found[0] if len(found) == 1 else {}


def _round(name: str, day: date | None, year: int | None) -> Round:
    """The round's id leaves out the rest of the name, so that "March 2m" and "March 70cm" are one round."""
    month = _month_in(name, year)
    numbered = _NUMBERED_ROUND.search(name)
    if number := numbered["number"] if numbered else name if name.isdecimal() else "":
        return Round(f"round-{int(number)}", f"Round {int(number)}", day, month)
    if when := day or month:
        return Round(when.isoformat(), "", day, month, is_named_by_date=True)
    if unclear := _DATE.search(name):
        return Round(unclear[0], "", is_named_by_date=True)
    return Round(slug(name), name)


def _days_in(texts: Sequence[str]) -> list[date | None]:
    """03/04/2025 is a day only if the other dates show which comes first."""
    distinct = set(texts)
    readings = [{text: _day_in(text, order) for text in distinct} for order in ("dmy", "mdy")]
    whole = [reading for reading in readings if all(reading.values())]
    days = whole[0] if len(whole) == 1 else {text: _day_in(text, None) for text in distinct}
    return [days[text] for text in texts]


def _day_in(text: str, order: str | None) -> date | None:
    found = _DATE.search(_NUMBER_BEFORE_A_MONTH.sub("", text))
    if found is None:
        return None
    with suppress(BadValue):
        return dates.period(found[0].replace("_", "-"), order).first
    return None


def years_in(name: str) -> list[int]:
    return [int(year) for year in re.findall(rf"(?<![0-9]){_YEAR}(?![0-9])", name)]


def _month_in(name: str, year: int | None) -> date | None:
    years = years_in(name)
    its_year = years[0] if years else year or datetime.now(UTC).year
    numbered = _NUMBERED_MONTH.search(name)
    for month in [numbered[1]] if numbered else filter(str.isalpha, words(name)):
        with suppress(BadValue):
            return dates.period(f"{month} {its_year}", None).first
    return None
