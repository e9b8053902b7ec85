"""A spreadsheet for each club's secretary. Filled in, it reads as that club's roster."""

import io
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import xlsxwriter

from site_gen.model.contest import Basis, Club, Contest, Entry, default_title
from site_gen.model.verdicts import ClaimReason, Judgement, OperatorCheck
from site_gen.names import slug
from site_gen.radio.countries import CountryFile, territory
from site_gen.radio.postal import PostalCodes
from site_gen.radio.stations import locate

_ASKED = "Is member (yes/no)"
_ALWAYS, _IF_ON_FILE = ("postal_code", "grid", "country"), ("lat", "lon", "other_calls", "joined", "left")
_NOT_NEEDED = "-"  # When the sheet comes back, a dash is read as an empty cell.
_HOW = (
    "Please fill in the yellow cells, and send this file back to the committee. Correct any other cell that is wrong.",
    "A postal code or a six-character grid locator is that of the home. It is never published.",
)
_VERDICTS = {
    ClaimReason.SEVERAL_CLUBS: "does not count: the log names several clubs",
    ClaimReason.LATE: "does not count: the log was late",
    ClaimReason.TEAM: "does not count: teams do not",
    ClaimReason.NO_ROSTER: "does not count yet: we have no list of members",
    ClaimReason.NO_OPERATORS: "does not count: the log does not say who operated",
    ClaimReason.NOT_MEMBER: "does not count: no member on the first day",
    ClaimReason.NO_HOME: "does not count yet: a position is missing",
    ClaimReason.OUTSIDE_AREA: "does not count: lives outside the area",
    ClaimReason.STATION_OUTSIDE_AREA: "does not count: the station was outside the area",
    ClaimReason.COUNTED: "counts",
}


class ClubSheet(NamedTuple):
    file_name: str
    content: bytes
    people: int
    gaps: int  # The number of cells to fill in.


class _Claimed(NamedTuple):
    """One person's part in one log."""

    entry: Entry
    check: OperatorCheck
    on_trust: bool


def club_sheets(judgement: Judgement, countries: CountryFile, postal_codes: PostalCodes) -> Iterator[ClubSheet]:
    contest = judgement.contest
    with_roster = {member.club for member in contest.members}
    for club, people in _claimants(judgement).items():
        rows = []
        for call, logs in sorted(people.items()):
            row = {"club": club.name, "call": call, **_verdict_cells(logs, contest)}
            row |= _on_file(logs, has_roster=club in with_roster)
            if asked := _question(call, club, logs[-1].check, contest, countries, postal_codes):
                row[asked] = ""
            rows.append(row)
        content = _workbook(f"{club.name}: {default_title(contest.title)} (private)", rows)
        gaps = sum(list(row.values()).count("") for row in rows)
        yield ClubSheet(f"{slug(club.name)}-{contest.id}.xlsx", content, len(rows), gaps)


def _claimants(judgement: Judgement) -> dict[Club, dict[str, list[_Claimed]]]:
    clubs: defaultdict[Club, defaultdict[str, list[_Claimed]]] = defaultdict(lambda: defaultdict(list))
    for result in judgement.results:
        entry = result.entry
        for verdict in result.claims:
            if (club := verdict.claim.club) and not club.national:
                unchecked = [OperatorCheck(call, verdict.reason) for call in entry.people or (entry.home_call,)]
                for check in verdict.operators or unchecked:
                    call = check.member.calls[0] if check.member else check.call
                    on_trust = check.member is None and check.reason is ClaimReason.COUNTED
                    clubs[club][call].append(_Claimed(entry, check, on_trust))
    return {club: dict(people) for club, people in sorted(clubs.items(), key=lambda item: item[0].name)}


def _verdict_cells(logs: list[_Claimed], contest: Contest) -> dict[str, str]:
    several_events = len(contest.events) > 1
    names = [f"{log.entry.call} {log.entry.event}" if several_events else log.entry.call for log in logs]
    verdicts = [
        "counts, on trust" if log.on_trust else _VERDICTS.get(log.check.reason, "does not count") for log in logs
    ]
    return {"logs": ", ".join(names), "verdict": "; ".join(dict.fromkeys(verdicts))}


def _on_file(logs: list[_Claimed], has_roster: bool) -> dict[str, str]:
    """Returns only what the club's own roster says. An address in a log was given to the committee, not the club."""
    best = max(logs, key=lambda log: (log.check.member is not None, log.check.reason.progress)).check
    if best.member is None:
        is_known_not_to_be = has_roster and best.reason is ClaimReason.NOT_MEMBER
        return {_ASKED: "no" if is_known_not_to_be else ""}
    cells = {column: text for column, text in best.member.cells.items() if column in (*_ALWAYS, *_IF_ON_FILE)}
    return {_ASKED: "no" if best.member.confirmed is False else "yes", **cells}


def _question(
    call: str, club: Club, check: OperatorCheck, contest: Contest, countries: CountryFile, postal_codes: PostalCodes
) -> str | None:
    """Returns the column that would settle whether this person lives in the club's area, if that is still open."""
    if contest.rules.club_area_binds == "nothing":
        return None
    residence = check.residence or (check.member.residence if check.member else None)
    country = residence.country if residence else locate(call, countries).country
    if country and country.dxcc == club.home_entity(contest.rules):
        return None
    if residence and residence.home:
        if check.home and check.home.doubtful:
            is_rough = residence.home.basis is Basis.POSTAL_CODE or residence.home.position.height >= 1
            return "grid" if is_rough else None
        return None if country else "country"
    return "postal_code" if country and postal_codes.covers(territory(country.prefix)) else "grid"


def _workbook(title: str, rows: list[dict[str, str]]) -> bytes:
    columns = ["club", "call", "logs", "verdict", _ASKED, *_ALWAYS]
    columns += [column for column in _IF_ON_FILE if any(column in row for row in rows)]
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet("members")
        text = {"num_format": "@"}  # So that a postal code keeps its zeros.
        plain, bold = book.add_format(text), book.add_format({**text, "bold": True})
        to_fill = book.add_format({**text, "bg_color": "#fff2a8", "border": 1, "border_color": "#b4852a"})
        for y, line in enumerate((title, *_HOW)):
            sheet.write_string(y, 0, line, plain if y else bold)
        top = len(_HOW) + 2
        for x, column in enumerate(columns):
            cells = [row.get(column, _NOT_NEEDED) for row in rows]
            sheet.set_column(x, x, min(max(map(len, (column, *cells))) + 3, 50), plain)
            sheet.write_string(top, x, column, bold)
            for y, cell in enumerate(cells, top + 1):
                if cell:
                    sheet.write_string(y, x, cell, plain)
                else:
                    sheet.write_blank(y, x, None, to_fill)
        sheet.freeze_panes(top + 1, 0)
    return output.getvalue()
