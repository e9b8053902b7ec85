"""Dates and times as people and spreadsheets write them. All times are UTC."""

import re
from calendar import monthrange
from collections.abc import Callable
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from typing import NamedTuple

from babel.dates import get_month_names

from site_gen.findings import BadValue, fix
from site_gen.names import name_key

_NOT_A_DATE = ("is not a date.", "Write it as 2021-11-27 or 2021-11-27 23:59.")
_CLOCK = re.compile(
    r"(?:T|,? )(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([AP]M)? ?(?:Z|UTC|GMT|UHR)? ?(?:([+-]\d\d):?(\d\d)?)?$",
    re.ASCII,
)
_SPREADSHEET_EPOCH = datetime(1899, 12, 30, tzinfo=UTC)
_LAST_SECOND = time(23, 59, 59)


class Period(NamedTuple):
    first: date
    last: date


def in_utc(value: datetime) -> datetime:
    return (value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)).replace(microsecond=0)


def at_time(value: date | datetime, clock: time) -> datetime:
    """Adds this time of day to a date. A value that has its own time is returned as it is."""
    return value if isinstance(value, datetime) else datetime.combine(value, clock, UTC)


def end_of(value: date | datetime) -> datetime:
    return at_time(value, _LAST_SECOND)


def moment(text: str, order: str | None = None) -> date | datetime:
    """Returns a date, or a datetime if the text has a time of day. `order` says how to read 03/04/2021."""
    text = text.upper()
    if re.fullmatch(r"[1-6]\d{4}([.,]\d+)?", text, re.ASCII):
        serial = _SPREADSHEET_EPOCH + timedelta(seconds=round(float(text.replace(",", ".")) * 86400))
        return serial if serial.time() != time() else serial.date()
    clock = _CLOCK.search(text)
    try:
        day = date(*_year_month_day(text[: clock.start()] if clock else text, order))
        if not 1900 <= day.year <= 2200:
            raise BadValue(*_NOT_A_DATE)
        return _with_clock(day, clock) if clock else day
    except BadValue:
        raise
    except ValueError:
        raise BadValue(*_NOT_A_DATE) from None


def period(text: str, order: str | None) -> Period:
    """Returns the first and last day of what the text names: a day, a month or a year."""
    if re.fullmatch(r"(19|20)\d\d", text, re.ASCII):
        return Period(date(int(text), 1, 1), date(int(text), 12, 31))
    found = re.fullmatch(r"(?P<year>(?:19|20)\d\d)[-/](?P<month>[0-9][0-9]?)", text) or re.fullmatch(
        r"(?P<month>[0-9][0-9]?|[^\W\d]+)[-/. ]+(?P<year>(?:19|20)\d\d)", text
    )
    if found:
        year, name = int(found["year"]), found["month"]
        month = int(name) if name.isdecimal() else _months().get(name_key(name), 0)
        if 1 <= month <= 12:
            return Period(date(year, month, 1), date(year, month, monthrange(year, month)[1]))
    exact = moment(text, order)
    exact = exact.date() if isinstance(exact, datetime) else exact
    return Period(exact, exact)


def day(text: str, order: str | None, verdict: Callable[[date], object]) -> date:
    """Reads a date. A year or a month gives its first day, unless `verdict` differs for its last day."""
    first, last = period(text, order)
    if verdict(first) != verdict(last):
        raise BadValue("is only a year or month, but the exact day is needed here.", f"Write it like {last}.")
    return first


def _with_clock(day: date, clock: re.Match[str]) -> datetime:
    hour, minute, second = (int(part or 0) for part in clock.group(1, 2, 3))
    if clock[4]:
        hour = hour % 12 + (12 if clock[4] == "PM" else 0)
    offset = timedelta(hours=int(clock[5]), minutes=int(clock[5][0] + (clock[6] or "0"))) if clock[5] else timedelta()
    return datetime.combine(day, time(hour, minute, second), UTC) - offset


def _year_month_day(text: str, order: str | None) -> tuple[int, int, int]:
    if found := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", text) or re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        return int(found[1]), int(found[2]), int(found[3])
    if found := re.fullmatch(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)", text):
        first, second, year = int(found[1]), int(found[3]), _year(found[4])
        if found[2] == ".":
            order = "dmy"
        elif order is None and first != second and 0 < first <= 12 and 0 < second <= 12:
            raise BadValue(
                "could be day first or month first.",
                "Write it as 2021-11-27.",
                fix("read such dates with the day first", ("date_order",), "dmy"),
                fix("read such dates with the month first", ("date_order",), "mdy"),
            )
        month_first = order == "mdy" or (order is None and second > 12)
        return (year, first, second) if month_first else (year, second, first)
    text = re.sub(r"^[A-Z]+, ", "", text)  # The day of the week.
    found = re.fullmatch(
        r"(?P<day>\d\d?)(?:ST|ND|RD|TH)?\W*(?P<month>[^\W\d]+)\W*(?P<year>\d{4}|\d\d)", text
    ) or re.fullmatch(r"(?P<month>[^\W\d]+)\W*(?P<day>\d\d?)(?:ST|ND|RD|TH)?\W+(?P<year>\d{4})", text)
    if found and (month := _months().get(name_key(found["month"]))):
        return _year(found["year"]), month, int(found["day"])
    raise BadValue(*_NOT_A_DATE)


def _year(text: str) -> int:
    year = int(text)
    return year if len(text) == 4 else year + (2000 if year < 50 else 1900)


@cache
def _months() -> dict[str, int]:
    names = [
        (name_key(name), number)
        for language in ("en", "de", "nl")
        for table in (get_month_names("wide", locale=language), get_month_names("abbreviated", locale=language))
        for number, name in table.items()
    ]
    return {**dict(names), **{name[:3]: number for name, number in names}, "mrz": 3}
