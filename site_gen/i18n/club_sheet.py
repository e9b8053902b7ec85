"""The words of the sheet that a club's secretary fills in."""

from site_gen.i18n.language import N_, Language
from site_gen.model.contest import Title
from site_gen.model.verdicts import ClaimReason

_HEADERS = {
    # Translators: a header in the sheet for a club's secretary. The answers "yes" and "no" follow it in brackets.
    "is_member": N_("Is member"),
    "club": N_("Club"),
    "call": N_("Call sign"),
    "logs": N_("Logs"),
    # Translators: a header in the sheet for a club's secretary, above "counts" and "does not count".
    "verdict": N_("Verdict"),
    "postal_code": N_("Postal code"),
    "grid": N_("Locator"),
    "country": N_("Country"),
    "lat": N_("Latitude"),
    "lon": N_("Longitude"),
    "other_calls": N_("Other call signs"),
    "joined": N_("Member since"),
    "left": N_("Member until"),
}
_VERDICTS = {
    ClaimReason.SEVERAL_CLUBS: N_("does not count: the log names several clubs"),
    ClaimReason.LATE: N_("does not count: the log was late"),
    ClaimReason.TEAM: N_("does not count: in this contest, teams do not count for clubs"),
    ClaimReason.NO_ROSTER: N_("does not count yet: we have no list of members"),
    ClaimReason.NO_OPERATORS: N_("does not count: the log does not say who operated"),
    ClaimReason.NOT_MEMBER: N_("does not count: no member on the first day"),
    ClaimReason.NO_HOME: N_("does not count yet: a position is missing"),
    ClaimReason.OUTSIDE_AREA: N_("does not count: lives outside the area"),
    ClaimReason.STATION_OUTSIDE_AREA: N_("does not count: the station was outside the area"),
    # Translators: in the sheet for a club's secretary: this log counts for the club.
    ClaimReason.COUNTED: N_("counts"),
}
_LONGEST_HEADER = 50  # The reader looks only at a header's first hundred characters.


class SheetWords:
    def __init__(self, t: Language) -> None:
        self._t, self.right_to_left = t, t.right_to_left
        # Translators: an answer to "Is member", which a club's secretary types.
        self.yes, self.no = t.gettext("yes"), t.gettext("no")
        # Translators: the name of the tab in the sheet for a club's secretary.
        self.tab = t.gettext("members")

    def top_lines(self, club: str, contest: Title) -> list[str]:
        t = self._t
        return [
            # Translators: the title of the sheet for a club's secretary.
            t.gettext("{club}: {contest} (private)", club=club, contest=t.title(contest)),
            t.gettext(
                "Please fill in the yellow cells, and send this file back to the committee. "
                "Correct any other cell that is wrong."
            ),
            t.gettext("A postal code or a six-character grid locator is that of the home. It is never published."),
        ]

    def header(self, column: str) -> str:
        """A translated header has our name in a second line, so that the sheet can be read without its catalog."""
        t, answers = self._t, f" ({self.yes}/{self.no})" if column == "is_member" else ""
        if t.gettext(_HEADERS["is_member"]) == _HEADERS["is_member"]:
            return f"Is member{answers}" if answers else column
        return f"{t.gettext(_HEADERS[column])[:_LONGEST_HEADER]}{answers}\n[{column}]"

    def verdict(self, reason: ClaimReason, on_trust: bool) -> str:
        if on_trust:
            # Translators: the log counts for the club, although nobody has checked the membership.
            return self._t.gettext("counts, on trust")
        return self._t.gettext(_VERDICTS[reason]) if reason in _VERDICTS else self._t.gettext("does not count")
