"""One cell's text to one value. Each parser returns a value or raises BadValue."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from site_gen.findings import BadValue, did_you_mean
from site_gen.model.contest import Status
from site_gen.names import name_key
from site_gen.radio import calls, geo, listeners
from site_gen.radio.countries import CONTINENTS, Country, CountryFile, territory

_WHOLE = re.compile(
    r"\+?(?P<digits>\d{1,15}|[1-9]\d{0,2}(?P<mark>[,. '’])(?:\d{2,3}(?P=mark)){0,3}\d{3})"
    r"(?:(?!(?P=mark))[.,](?:0{1,2}|0{4,}))?",
    re.ASCII,
)
_DECIMAL = re.compile(
    r"(?P<whole>\d{0,15}|\d{1,3}(?:(?P<mark>[,. ])\d{3}){1,4})(?!(?P=mark))[.,](?P<fraction>\d{1,15})", re.ASCII
)
_ANGLE = re.compile(
    r"(?P<before>[NSEWOZ+-])? ?(?P<degrees>\d{1,3}(?:\.\d+)?) ?[°º:]? ?"
    r"(?:(?<![\d.])(?P<minutes>\d\d?(?:\.\d+)?) ?['′’:]? ?)?"
    r"(?:(?<![\d.])(?P<seconds>\d\d?(?:\.\d+)?) ?(?:\"|″|”|'')? ?)?(?P<after>[NSEWOZ])?",
    re.ASCII,
)
_CLOCK_HOURS = re.compile(r"(\d{1,3})[:h] ?([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_DECIMAL_HOURS = re.compile(r"(\d{1,3}(?:[.,]\d*)?|[.,]\d+) ?(?:h|hrs?|hours?)?", re.ASCII | re.IGNORECASE)
_NOTE = re.compile(r"\(.*?\)|\[.*?\]")
_PLACE_IN_FRONT = re.compile(r"^\d{1,5}[.)] +")
_PLACE = re.compile(r"[=#T]?-? ?([0-9]{1,3}[,.][0-9]{3}|[0-9]{1,6}) ?(?:st|nd|rd|th|e|\.0|[.)=*°º位])?", re.IGNORECASE)
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")
_FIGURE = re.compile("[0-9]([0-9.,' ]*[0-9])?")
_HOST = re.compile(r"@ ?[\w/]*")
_OPERATOR_WORD = re.compile(r"(?<![\w/])(?:OPR?S?|OPERATORS?|OPERATED BY)(?![\w/])[.:]*", re.IGNORECASE)
_LISTED = re.compile(r"[^\s,;|&+()\[\].:–-]+")
DASHES = ("-", "–", "—")
_EMPTY = {"", "NA", "N/A", *DASHES}
YES = {"yes", "y", "true", "t", "1", "x", "ja", "j", "wahr", "waar"}
NO = {"no", "n", "false", "f", "0", "nein", "nee", "falsch", "onwaar"}
_STATUSES = {
    **{name_key(status): status for status in Status},
    **dict.fromkeys(("valid", "accepted", "gultig", "geldig"), Status.OK),
    **dict.fromkeys(("noawards", "ineligible"), Status.NO_AWARD),
    **dict.fromkeys(("verspatet", "telaat"), Status.LATE),
    **dict.fromkeys(("check", "chk", "kontrolllog", "controlelog"), Status.CHECKLOG),
    **dict.fromkeys(("dq", "dsq", "disq", "disqualifiziert", "gediskwalificeerd"), Status.DISQUALIFIED),
    **dict.fromkeys(("zuruckgezogen", "teruggetrokken"), Status.WITHDRAWN),
}
_CONTINENT_NAMES = {
    "AF": "africa afrika",
    "AS": "asia asien azie",
    "EU": "europe europa",
    "NA": "northamerica nordamerika noordamerika",
    "OC": "oceania ozeanien oceanie",
    "SA": "southamerica sudamerika zuidamerika",
    "AN": "antarctica antarktis",
}


class CallCell(NamedTuple):
    call: str
    operators: str  # The operators in a note such as (OP: EA1BP).
    others: tuple[str, ...] = ()  # The calls in any other note, except hosts.


def is_empty(text: str) -> bool:
    return len(text) < 4 and text.upper() in _EMPTY


def whole_number(text: str) -> int:
    if len(text) < 16 and text.isascii() and text.isdigit():
        return int(text)
    if found := _WHOLE.fullmatch(text):
        return int(re.sub(r"\D", "", found["digits"]))
    if name_key(text) in _STATUSES:
        raise BadValue("is not a number.", "If it is the entry's status, move it to a column with the header status.")
    if re.fullmatch(r"[\d.,]+E\+?\d+", text, re.IGNORECASE):
        raise BadValue("has lost digits to scientific notation.", "Format the column as a number and export it again.")
    raise BadValue("is not a whole number of 0 or more.", "Write one such as 1234567, or leave the cell empty.")


def whole_number_in(text: str) -> int | None:
    try:
        return whole_number(text)
    except BadValue:
        return None


def number(text: str) -> float:
    """Reads a whole number where it can, and else a decimal one. So 1,234 is 1234, and 1,23 is 1.23."""
    if text[0] in "-−" and text[1:2].isdigit():
        return -number(text[1:])
    if not _WHOLE.fullmatch(text) and (found := _DECIMAL.fullmatch(text)):
        return round(float(re.sub(r"\D", "", found["whole"]) + "." + found["fraction"]), 6)
    try:
        return whole_number(text)
    except BadValue:
        raise BadValue("is not a number.", "Write one such as 1234 or 12.5, or leave the cell empty.") from None


def hours(text: str) -> float:
    if clock := _CLOCK_HOURS.fullmatch(text):
        return int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
    if decimal := _DECIMAL_HOURS.fullmatch(text):
        return float(decimal[1].replace(",", "."))
    raise BadValue("is not a number of hours.", "Write 23.75 or 23:45.")


def yes_or_no(text: str) -> bool:
    if text.casefold() not in YES | NO:
        raise BadValue("is neither yes nor no.", "Write yes, no, or leave the cell empty.")
    return text.casefold() in YES


def flag(text: str, meaning: Status) -> bool:
    """Reads a cell of a yes/no column for one status. That status by name means yes, and "ok" means no."""
    stated = _STATUSES.get(name_key(text))
    return stated is meaning if stated in (meaning, Status.OK) else yes_or_no(text)


def call(text: str) -> str:
    normal = calls.normalise(text)
    if not calls.is_call(normal):
        raise BadValue("is not a call sign.", "Write one call, such as DL1ABC or EA8/DL1ABC.")
    return normal


def looks_like_call(text: str) -> bool:
    return calls.is_call(calls.normalise(_PLACE_IN_FRONT.sub("", text.strip()).split()[0]))


def is_one_call(text: str) -> bool:
    """Tells whether a cell is one call, perhaps after a place or with a note in brackets.

    SO2R and the like have a call's shape, but they are categories.
    """
    bare = calls.normalise(_NOTE.sub(" ", _PLACE_IN_FRONT.sub("", text)))
    return calls.is_call(bare) and not re.fullmatch("SO[12]R|SO(SB)?[0-9]{2,3}M|MO[12]T", bare)


def has_call(cells: Iterable[str]) -> bool:
    return any(looks_like_call(cell) for cell in cells if cell.strip())


def is_sure_call(text: str) -> bool:
    """Tells whether a cell is one call that cannot be a locator. JO31AB has a call's shape too."""
    return len(text) > 2 and is_one_call(text) and geo.locator_centre(text.strip().upper()) is None


def calls_alone(text: str) -> list[str]:
    """Returns the calls in a text that has nothing but calls, and otherwise an empty list."""
    words = _LISTED.findall(text)
    return words if all(map(is_sure_call, words)) else []


def is_figure(text: str) -> bool:
    return bool(_FIGURE.fullmatch(text))


def place(text: str) -> int | None:
    """Reads a place such as 3, 3., =3, T3, 3rd or III. Returns None for anything else, such as 0 or a town."""
    if text.rstrip(".") in _ROMAN:
        return _ROMAN.index(text.rstrip(".")) + 1
    found = _PLACE.fullmatch(text)
    return (int(re.sub("[,.]", "", found[1])) or None) if found else None


def call_with_note(text: str) -> CallCell:
    if text.isalnum():
        return CallCell(call(text), "")
    operators: list[str] = []
    others: list[str] = []
    for bracketed in _NOTE.findall(text):
        note = _HOST.sub(" ", bracketed[1:-1])
        if _OPERATOR_WORD.search(note):
            operators.append(_OPERATOR_WORD.sub(" ", note).strip(" ,"))
        else:
            others += filter(calls.is_call, _LISTED.findall(calls.normalise(note)))
    return CallCell(
        call(_NOTE.sub(" ", _PLACE_IN_FRONT.sub("", text)).partition("@")[0]), " ".join(operators), tuple(others)
    )


def call_or_number(text: str) -> CallCell:
    """Reads a listener's cell, which may hold a call sign or a listener's number."""
    try:
        return call_with_note(text)
    except BadValue:
        if not listeners.is_number(number := listener_number(text)):
            raise BadValue(
                "is neither a call sign nor a listener's number.",
                "Write up to 24 letters, digits, hyphens and slashes, with no spaces, such as NL-999 or OK2-99901.",
            ) from None
        return CallCell(number, "")


def listener_number(text: str) -> str:
    """Tidies a cell the way a listener's number is written. It does not check that it is one."""
    return re.sub(" ?[-‐‑–—] ?", "-", calls.normalise(_NOTE.sub(" ", _PLACE_IN_FRONT.sub("", text))))


def call_list(text: str, countries: CountryFile) -> tuple[tuple[str, ...], list[str]]:
    """Returns the distinct people in a list of calls, without hosts, and also the words that are no calls."""
    if not text:
        return (), []
    people, others = [], []
    for word in _LISTED.findall(_OPERATOR_WORD.sub(" ", _HOST.sub(" ", calls.normalise(text)))):
        parts = word.split("/")
        longest = max(map(len, parts))
        if all(calls.is_call(part) and not calls.is_prefix(part, countries.prefixes, longest) for part in parts):
            people += parts
        elif calls.is_call(word):
            people.append(countries.home_call(word))
        else:
            others.append(word)
    return tuple(dict.fromkeys(people)), others


def locator(text: str) -> geo.Position:
    centre = geo.locator_centre(text.replace(" ", "").upper().replace("Ø", "0"))
    if centre is None:
        raise BadValue("is not a locator.", "Write four or six characters, such as JO31 or JO31ab.")
    return centre


def latitude(text: str) -> float:
    return _angle(text, "+N", "-SZ", 90, BadValue("is not a latitude.", "Write 48.5, -33.9 or 48°30'N."))


def longitude(text: str) -> float:
    return _angle(text, "+EO", "-W", 180, BadValue("is not a longitude.", "Write 11.5, -72.0 or 72°30'W."))


def _angle(text: str, positive: str, negative: str, limit: int, complaint: BadValue) -> float:
    found = _ANGLE.fullmatch(text.upper().replace(",", ".").replace("−", "-").replace("–", "-"))
    if not found or (found["before"] and found["after"]):
        raise complaint
    sign = found["before"] or found["after"] or "+"
    minutes, seconds = float(found["minutes"] or 0), float(found["seconds"] or 0)
    degrees = float(found["degrees"]) + minutes / 60 + seconds / 3600
    if sign not in positive + negative or minutes >= 60 or seconds >= 60 or degrees > limit:
        raise complaint
    return -degrees if sign in negative else degrees


def country(text: str, countries: CountryFile) -> Country:
    if found := countries.named(text):
        return found
    hint = did_you_mean(text, (known.name for known in countries.countries.values()))
    if parts := countries.parts_of(text):
        hint = f" It has several: {', '.join(f'{part.name} ({part.prefix})' for part in parts)}."
    if text.isdigit():
        hint = " If the column counts multipliers, choose it as the column for `countries`."
    raise BadValue(
        "is not a country.", f"Write its name or main prefix in the country file, such as DL, K or IT9.{hint}"
    )


def mistaken_code(text: str, stated: Country, by_call: Country | None) -> tuple[str, str] | None:
    """Returns a fault and a remedy if a prefix was probably meant as a country code: UK is Uzbekistan, ES Estonia."""
    code, own = text.upper(), territory(by_call.prefix) if by_call else ""
    if stated != by_call and own != territory(stated.prefix) and code in ("UK", own):
        return f"is the prefix of {stated.name}, and is read as that country.", "Write the country's name to be sure."
    return None


def continent(text: str) -> str:
    for code, names in _CONTINENT_NAMES.items():
        if text.upper() == code or name_key(text) in names.split():
            return code
    raise BadValue("is not a continent.", f"Write one of {', '.join(CONTINENTS)}. For the whole world, leave it empty.")


def cq_zone(text: str) -> int:
    if not re.fullmatch(r"0?([1-9]|[1-3][0-9]|40)([.,]00?)?", text):
        raise BadValue("is not a CQ zone.", "Write a number from 1 to 40.")
    return whole_number(text)


def status(text: str) -> Status:
    if name_key(text) not in _STATUSES:
        raise BadValue("is not a status.", f"Write one of {', '.join(Status)}, or leave the cell empty.")
    return _STATUSES[name_key(text)]


def names_status(text: str) -> bool:
    """Tells whether a cell names a status other than ok, such as DQ or "Disqualified (rule 8)"."""
    return text[:1].isalpha() and _STATUSES.get(name_key(text.partition("(")[0]), Status.OK) is not Status.OK


def status_in_heading(text: str) -> Status | None:
    """Returns the status that a heading such as "Checklogs" or "Late entries" gives its rows, if any."""
    plain = re.sub("(logs?|entries|entry|stations|s)$", "", name_key(text.partition("(")[0]))
    found = _STATUSES.get(plain) or _STATUSES.get(name_key(text).removesuffix("s"))
    return None if found is Status.OK else found


def web_address(text: str) -> str:
    if not re.fullmatch(r"(https?://[^\s<>\"]+)|(([\w-]+\.)+[a-z]{2,}(/[^\s<>\"]*)?)", text, re.IGNORECASE):
        raise BadValue("is not a web address.", "Write one that starts with https://.")
    return text if re.match("https?://", text, re.IGNORECASE) else f"https://{text}"
