"""Categories, areas and verdicts in words, once for pages, certificates, `explain` and the report."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from site_gen.i18n.counting import counting, formula_terms
from site_gen.i18n.language import N_, Language
from site_gen.model.contest import EVERYONE, Category, Event, Standings, Status
from site_gen.model.formula import as_decimal
from site_gen.model.levels import Area, Figure, Label, Level
from site_gen.model.project import Catalog
from site_gen.model.rules import Rules
from site_gen.model.verdicts import AwardBar, ClaimReason, OverlayDrop, Place
from site_gen.radio.countries import own_name, territory

_NUMBER = re.compile("[0-9]+")
_HERTZ = re.compile(r"([0-9] ?[MG])HZ\b")  # Codes are in capitals.
_CATEGORY_WORDS = {
    # Translators: contesters in many languages keep category names in English.
    "SO": N_("Single Operator"),
    "SA": N_("Single Operator Assisted"),
    "SU": N_("Single Operator Unlimited"),
    "MO": N_("Multi Operator"),
    "MS": N_("Multi-Single"),
    "M2": N_("Multi-Two"),
    "MM": N_("Multi-Multi"),
    "MD": N_("Multi-Distributed"),
    "EXPLORER-SO": N_("Explorer Single Operator"),
    "EXPLORER-MO": N_("Explorer Multi Operator"),
    "HP": N_("High Power"),
    "LP": N_("Low Power"),
    "ALL": N_("All Band"),
    # Translators: the name of a contest's only category.
    EVERYONE: N_("All"),
    "ASSISTED": N_("Assisted"),
    "MIXED": N_("Mixed Mode"),
    "MOBILE": N_("Mobile"),
    "PORTABLE": N_("Portable"),
    "ROVER": N_("Rover"),
    "EXPEDITION": N_("Expedition"),
    "SCHOOL": N_("School"),
    # Translators: an overlay for one radio and 24 hours.
    "CLASSIC": N_("Classic"),
    # Translators: an overlay for the newly licensed.
    "ROOKIE": N_("Rookie"),
    # Translators: an overlay for young operators.
    "YOUTH": N_("Youth"),
}


class _LevelWords(NamedTuple):
    """The messages for one level. {area} is an area's name, {code} its code, and {level} the level's title."""

    area: str
    place: str
    heading: str = "{level}"


_OUR_LEVELS = {
    "world": _LevelWords(
        N_("World"),
        # Translators: "3rd of 41 in the world".
        N_("{place} of {total} in the world"),
    ),
    "call_area": _LevelWords(
        # Translators: {code} is a call area such as W1 or JA3.
        N_("Call area {code}"),
        # Translators: "3rd of 41 in call area W1".
        N_("{place} of {total} in call area {code}"),
        N_("Call areas"),
    ),
}
_NAMED_AREA = _LevelWords(
    "{area}",
    # Translators: "3rd of 41 in Germany". {area} is a continent or country with no article or case ending. If some
    # names need those in your language, see the message "all names".
    N_("{place} of {total} in {area}"),
)
# Translators: the continents and countries that can follow "in" as they are, with commas between them, or "all names".
_PLAIN_NAMES = N_("all names")
# Translators: "3rd of 41 (Switzerland)", for a name that is not listed under "all names".
_IN_BRACKETS = N_("{place} of {total} ({area})")
_OWN_LEVEL = _LevelWords(
    # Translators: an area of the committee's own, such as "County: Stark".
    N_("{level}: {area}"),
    # Translators: "3rd of 41 (County: Stark)".
    N_("{place} of {total} ({level}: {area})"),
)
_CLUB_CLASSES = {
    "usa": (N_("USA clubs"), N_("{place} of {total} among USA clubs")),
    "dx": (N_("DX clubs"), N_("{place} of {total} among DX clubs")),
    "all": (N_("All clubs"), N_("{place} of {total} among all clubs")),
}
# Translators: {name} is a class of clubs that the committee has named, such as "Local".
_OWN_CLUB_CLASS = (N_("Class: {name}"), N_("{place} of {total} in the class {name}"))
_CONTINENT_REGIONS = {"AF": "002", "AS": "142", "EU": "150", "NA": "003", "OC": "009", "SA": "005", "AN": "AQ"}
_COUNTS = {
    "qsos": N_("QSOs"),
    # Translators: QSO points, before they are multiplied.
    "points": N_("QSO points"),
    "zones": N_("Zones"),
    "countries": N_("Countries"),
    # Translators: US states and Canadian areas as multipliers.
    "qths": N_("W/VE QTHs"),
    # Translators: two-letter Maidenhead fields as multipliers.
    "grids": N_("Grid fields"),
    # Translators: call sign prefixes as multipliers.
    "prefixes": N_("Prefixes"),
}
_STATUS_MARKS = {
    # Translators: a short mark in a table, for an entry that cannot win awards.
    Status.NO_AWARD: N_("no awards"),
    # Translators: a short mark in a table, for a log that came after the deadline.
    Status.LATE: N_("late"),
    # Translators: a short mark in a table, for an entry that takes part hors concours.
    Status.NON_COMPETING: N_("non-competing"),
    # Translators: a short mark in a table.
    Status.UNSCORED: N_("no score"),
    Status.CHECKLOG: N_("Checklog"),
    Status.DISQUALIFIED: N_("Disqualified"),
}
_STATUS_NOTES = {
    Status.LATE: N_("This log arrived after the deadline. It is listed, but has no place, plaque or certificate."),
    Status.NON_COMPETING: N_(
        "This entry does not compete. It is listed, but has no place, plaque or certificate, and counts for no club."
    ),
    Status.UNSCORED: N_("This log has no score, so it has no place, plaque or certificate."),
    Status.CHECKLOG: N_("This is a checklog. It helped to check the other logs, and has no score or place."),
    Status.DISQUALIFIED: N_("This entry was disqualified."),
}
_AWARD_BARS = {
    AwardBar.COMMITTEE: N_(
        "By the committee's decision, this entry keeps its place but gets no plaque or certificate."
    ),
    AwardBar.COUNTRY: N_("Entries from this country keep their places but get no plaque or certificate."),
    AwardBar.HOURS: N_("This entry keeps its place, but a plaque or certificate needs {hours} h of operating time."),
}
_OVERLAY_DROPS = {
    OverlayDrop.NOT_OFFERED: N_("The entry is not in the {overlay} overlay, because this contest does not offer it."),
    OverlayDrop.CATEGORY: N_("The entry is not in the {overlay} overlay, which is not open to its category."),
    OverlayDrop.ASSISTED: N_("The entry is not in the {overlay} overlay, which is not open to assisted entries."),
    OverlayDrop.HOURS: N_(
        "The entry is not in the {overlay} overlay, because it has no separate score for its first {hours} h."
    ),
    OverlayDrop.LICENSED: N_(
        "The entry is not in the {overlay} overlay, because the operator was licensed too long ago."
    ),
    OverlayDrop.AGE: N_("The entry is not in the {overlay} overlay, because the operator is over its age limit."),
}
_CLAIM_REASONS = {
    ClaimReason.UNKNOWN_CLUB: N_("This name is not in the club register, so the log does not count for it."),
    ClaimReason.NATIONAL: N_("National societies do not take part in the club competition."),
    ClaimReason.SEVERAL_CLUBS: N_(
        "A single operator can name only one club. This log names more, and counts for none."
    ),
    ClaimReason.LATE: N_("A late log does not count for a club."),
    ClaimReason.TEAM: N_("In this contest, a multi-operator log does not count for a club."),
    ClaimReason.NO_ROSTER: N_("The committee has no list of this club's members, so the log does not count for it."),
    ClaimReason.NO_OPERATORS: N_("The log does not make clear who operated, so it does not count for the club."),
    ClaimReason.NOT_MEMBER: N_("No operator was on the club's list of members when the contest began."),
    ClaimReason.NO_HOME: N_("The committee lacks the position needed to check that the home is in the club's area."),
    ClaimReason.OUTSIDE_AREA: N_("The member's home is outside the club's area, so the log does not count for it."),
    ClaimReason.STATION_OUTSIDE_AREA: N_("The station was outside the club's area, so the log does not count for it."),
    ClaimReason.OPERATORS_USED: N_("The operators' shares went to other clubs, so none is left for this one."),
    ClaimReason.COUNTED: N_("The log counts for the club."),
}


class Wording(Language):
    def __init__(self, code: str, catalog: Catalog, country_names: Mapping[str, str]) -> None:
        super().__init__(code, catalog)
        self._country_names = country_names
        self._plain_names = {name.strip() for name in self.gettext(_PLAIN_NAMES).split(",")}
        self.category = cache(self._category)
        self.country = cache(self._country)
        self.area = cache(self._area)
        self.count_name = cache(self._count_name)
        self._placeholders = cache(self._area_placeholders)
        self._place_message = cache(self._message_for_places_in)

    def _category(self, category: Category) -> str:
        if category.label:
            return self.label(category.label)
        band = category.band if category.kind in ("SO", "SA") or category.band != "ALL" else ""
        if metric := re.fullmatch("([0-9]+)(C?M)", band):
            band = f"{metric[1]}\xa0{metric[2].lower()}"
        words = (category.kind, category.power, band, *category.details)
        return self.joined(*map(self._category_word, words)) or self._category_word(category.code)

    def _category_word(self, word: str) -> str:
        return self.gettext(_CATEGORY_WORDS[word]) if word in _CATEGORY_WORDS else _HERTZ.sub(r"\1Hz", word)

    def _country(self, prefix: str) -> str:
        if name := own_name(prefix):
            return self.gettext(name)
        return str(self.locale.territories.get(territory(prefix)) or self._country_names[prefix])

    def area_name(self, area: Area) -> str:
        """Returns the area's name without its level: "Stark", where `area` gives "County: Stark"."""
        if area.level == "continent":
            return str(self.locale.territories.get(_CONTINENT_REGIONS[area.code], area.code))
        return self.country(area.code) if area.level == "country" else area.code

    def _area(self, area: Area) -> str:
        return self.gettext(_level_words(area.level, area.label).area, **self._placeholders(area))

    def _area_placeholders(self, area: Area) -> dict[str, str]:
        return {"area": self.area_name(area), "code": area.code, "level": self.label(area.label)}

    def level(self, level: Level) -> str:
        return self.gettext(_level_words(level.id, level.label).heading, level=self.label(level.label))

    def by_name(self, areas: Iterable[Area]) -> list[Area]:
        """Sorts areas by their names in this language, with zone 9 before zone 10."""
        return sorted(areas, key=lambda area: self.sort_key(_NUMBER.sub(lambda n: n[0].zfill(9), self.area_name(area))))

    def place(self, place: Place, rank: str = "") -> str:
        """Words a place as "3rd of 41 in Germany". A page can pass the ordinal with its markup as `rank`."""
        message, values = self._place_message(place.area), self._placeholders(place.area)
        return self.gettext(message, place=rank or self.ordinal(place.rank), total=place.of, **values)

    def _message_for_places_in(self, area: Area) -> str:
        message = _level_words(area.level, area.label).place
        is_list = len(self._plain_names) > 1  # A single item is "all names", perhaps translated word for word.
        needs_article = is_list and self.area_name(area) not in self._plain_names
        return _IN_BRACKETS if message == _NAMED_AREA.place and needs_article else message

    def club_class(self, name: str) -> str:
        heading, _ = _CLUB_CLASSES.get(name, _OWN_CLUB_CLASS)
        return self.gettext(heading, name=name)

    def club_place(self, club_class: str, rank: int, of: int) -> str:
        _, message = _CLUB_CLASSES.get(club_class, _OWN_CLUB_CLASS)
        return self.gettext(message, place=self.ordinal(rank), total=of, name=club_class)

    def gap(self, place: Place) -> str:
        if place.behind:
            rank = self.ordinal(place.behind[0])
            if not place.behind[1]:
                # Translators: the scores are equal, and another figure has decided. {place} is such as "2nd".
                return self.gettext("behind {place} by the tie-break", place=rank)
            # Translators: {place} is an ordinal such as "2nd".
            return self.ngettext("{n} point behind {place}", "{n} points behind {place}", place.behind[1], place=rank)
        if place.lead:
            return self.ngettext("{n} point ahead of the next", "{n} points ahead of the next", place.lead)
        return ""

    def record(self, areas: Iterable[Area]) -> str:
        names = ", ".join(map(self.area, areas))
        # Translators: {areas} is a list such as "Europe, Germany".
        return self.gettext("New record: {areas}", areas=names)

    def counting(self, standings: Standings) -> list[str]:
        return list(counting(standings, self))

    def formula_terms(self, standings: Standings, events: Mapping[str, Event]) -> dict[str, str]:
        titles = {figure.id: self.count_name(figure) for figure in standings.figures}
        stated = {"top": self.number(standings.top), "factor": self._factors(standings, events)}
        stated |= {name: titles[figure] for name, figure in standings.formula.figures.items()}
        return formula_terms(standings, stated, self)

    def _factors(self, standings: Standings, events: Mapping[str, Event]) -> str:
        names: dict[Fraction, list[str]] = {}
        for _, event, category, value in standings.factors:
            name = self.category(category) if category else self.title(events[event].title if event in events else {})
            names.setdefault(value, []).append(name or event)
        if not names:
            return self.number(1)
        said = [
            # Translators: one of a formula's factors. {name} is one or more rounds or categories: "2 for 432 MHz".
            self.gettext("{factor} for {name}", factor=as_decimal(value), name=", ".join(names[value]))
            for value in sorted(names)
        ]
        # Translators: {factors} is a list such as "2 for 432 MHz; 3 for 1296 MHz".
        text = self.gettext("{factors}; otherwise 1", factors="; ".join(said))
        if any(one.event for one in standings.factors) and any(one.category for one in standings.factors):
            return f"{text}. " + self.gettext("If two of them apply to an entry, they are multiplied.")
        return text

    def categories(self, categories: Iterable[Category]) -> str:
        return ", ".join(map(self.category, categories))

    def _count_name(self, figure: Figure) -> str:
        return self.label(figure.label) or self.gettext(_COUNTS[figure.id])

    def status_mark(self, status: Status) -> str:
        return self.gettext(_STATUS_MARKS[status]) if status in _STATUS_MARKS else ""

    def status_note(self, status: Status) -> str:
        return self.gettext(_STATUS_NOTES[status]) if status in _STATUS_NOTES else ""

    def award_bar(self, bar: AwardBar, hours: float) -> str:
        return self.gettext(_AWARD_BARS[bar], hours=hours)

    def overlay_drop(self, drop: OverlayDrop, overlay: str, rules: Rules) -> str:
        return self.gettext(_OVERLAY_DROPS[drop], overlay=self._category_word(overlay), hours=rules.classic_hours)

    def claim_reason(self, reason: ClaimReason) -> str:
        return self.gettext(_CLAIM_REASONS[reason])

    def short_of_logs(self, logs: int, rules: Rules) -> str:
        return self.ngettext(
            "The club is not listed, because it has {n} log and needs {needed}.",
            "The club is not listed, because it has {n} logs and needs {needed}.",
            logs,
            needed=rules.min_logs,
        )


def _level_words(level: str, label: Label) -> _LevelWords:
    return _OWN_LEVEL if label else _OUR_LEVELS.get(level, _NAMED_AREA)


def english(country_names: Mapping[str, str]) -> Wording:
    return Wording("en", {}, country_names)
