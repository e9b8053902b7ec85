"""What each field of a layout says on one certificate."""

from site_gen.i18n.wording import Wording
from site_gen.model.design import Design, LayoutField, Show
from site_gen.model.verdicts import Place
from site_gen.render.certificates.facts import Certificate
from site_gen.render.machinery.context import MOST_TABS, ContestInfo


class Texts:
    def __init__(self, facts: Certificate, contest: ContestInfo, design: Design, t: Wording, has_qr_code: bool) -> None:
        self._facts, self._contest, self._design, self._t = facts, contest, design, t
        self._has_qr_code = has_qr_code
        self._standings = contest.standings[facts.standings.id] if facts.standings else None
        self.holder = t.area_name(facts.standings.area) if facts.standings and facts.standings.area else facts.holder

    def of(self, field: LayoutField) -> list[str]:
        """Returns the field's lines of text, or none if the field does not apply to this certificate."""
        return self._same_for_all(field) or self._of_this_holder(field.show)

    def _same_for_all(self, field: LayoutField) -> list[str]:
        t = self._t
        match field.show:
            case "text":
                return [t.title(field.text or {})]
            case "contest":
                return [t.title(self._contest.title)]
            case "awarded_to":
                # Translators: the heading of a certificate. The call sign stands below it.
                return [t.gettext("Certificate awarded to")]
            case "signer":
                return [self._design.settings.signer]
            case "signer_title":
                return [t.title(self._design.settings.signer_title)]
            case "qr_caption" if self._has_qr_code:
                # Translators: under the QR code on a certificate.
                return [t.gettext("Check this result online")]
        return []

    def _of_this_holder(self, show: Show) -> list[str]:
        t, facts = self._t, self._facts
        match show:
            case "event":
                part = self._standings or self._contest.events.get(facts.event)
                return [t.joined(t.title(part.title) if part else "", self._dates())]
            case "date":
                return [self._dates()]
            case "call":
                return [self.holder]
            case "name":
                return [facts.name]
            case "operators":
                return self._operators()
            case "category":
                return [self._category()]
            case "score" if facts.score is not None:
                return [t.ngettext("{n} point", "{n} points", facts.score)]
            case "thanks" if facts.score is None:
                return [t.gettext("It helped to make the results accurate.")]
            case "places":
                return list(map(self._place, facts.places))
            case "records" if facts.records:
                return [t.record(facts.records)]
            case "plaques":
                return [t.gettext("Plaque: {title}", title=t.title(title)) for title in facts.plaques]
        return []

    def _operators(self) -> list[str]:
        """A club's certificate shows its number of logs in this field."""
        t, operators, club = self._t, self._facts.operators, self._facts.club
        if operators:
            return [t.ngettext("Operator: {calls}", "Operators: {calls}", len(operators), calls=", ".join(operators))]
        return [t.ngettext("{n} log", "{n} logs", club.logs)] if club else []

    def under_medal(self, place: Place) -> tuple[str, str]:
        t, club = self._t, self._facts.club
        if club:
            return t.ngettext("of {n} club", "of {n} clubs", place.of), t.club_class(club.club_class)
        if self._standings:
            # Translators: under a place on a certificate: "3rd", "of 41", "Standings".
            return t.gettext("of {total}", total=place.of), t.gettext("Standings")
        # Translators: under a place on a certificate: "3rd", "of 41 entries", "Germany".
        return t.ngettext("of {n} entry", "of {n} entries", place.of), t.area(place.area)

    def _place(self, place: Place) -> str:
        t, club = self._t, self._facts.club
        if club:
            return t.club_place(club.club_class, place.rank, place.of)
        if self._standings:
            return t.gettext("{place} of {total}", place=t.ordinal(place.rank), total=place.of)
        return t.place(place)

    def _dates(self) -> str:
        """A club's certificate covers all events. Standings, and many events, are given as one period."""
        own_events = [self._facts.event] if self._facts.event else self._contest.events
        events = [self._contest.events[name] for name in (self._standings.events if self._standings else own_events)]
        if self._standings or len(events) > MOST_TABS:
            return self._t.dates(events[0].start.date(), events[-1].end.date())
        return self._t.joined(*dict.fromkeys(self._t.dates(one.start.date(), one.end.date()) for one in events))

    def _category(self) -> str:
        t, category = self._t, self._facts.category
        if self._facts.club:
            return t.gettext("Club competition")
        if category is None:
            return "" if self._standings else t.gettext("Thank you for your checklog.")
        if category.is_overlay:
            # Translators: {category} is such as "Rookie · Low Power".
            return t.gettext("Overlay: {category}", category=t.category(category))
        return t.category(category)
