"""A spreadsheet for each club's secretary. Filled in, it reads as that club's roster."""

import io
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import xlsxwriter

from site_gen.i18n.club_sheet import SheetWords
from site_gen.i18n.language import Language
from site_gen.model.contest import Basis, Club, Contest, Entry
from site_gen.model.languages import home_language
from site_gen.model.project import Project
from site_gen.model.verdicts import ClaimReason, Judgement, OperatorCheck
from site_gen.names import slug
from site_gen.radio.countries import territory
from site_gen.radio.stations import locate

_ASKED = "is_member"
_ALWAYS, _IF_ON_FILE = ("postal_code", "grid", "country"), ("lat", "lon", "other_calls", "joined", "left")
_NOT_NEEDED = "-"  # When the sheet comes back, a dash is read as an empty cell.
_HEADER_HEIGHT = 16  # Points: one line of text.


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


def club_sheets(judgement: Judgement, project: Project, language: Language | None) -> Iterator[ClubSheet]:
    """Without a language, each sheet is in that of its club's country if the site has it, and otherwise in English."""
    contest = judgement.contest
    # An earlier sheet has only those who were asked about, so it says nothing of anyone else.
    with_roster = {member.club for member in contest.members if member.confirmed is None}
    for club, people in _claimants(judgement).items():
        words, rows = SheetWords(language or _language_of(club, project)), []
        for call, logs in sorted(people.items()):
            row = {"club": club.name, "call": call, **_verdict_cells(logs, contest, words)}
            row |= _on_file(logs, club in with_roster, words)
            if asked := _question(call, club, logs[-1].check, contest, project):
                row[asked] = ""
            rows.append(row)
        content = _workbook(words.top_lines(club.name, contest.title), rows, words)
        gaps = sum(list(row.values()).count("") for row in rows)
        yield ClubSheet(f"{slug(club.name)}-{contest.id}.xlsx", content, len(rows), gaps)


def _language_of(club: Club, project: Project) -> Language:
    code = (club.country and home_language(territory(club.country.prefix), project.settings.languages)) or "en"
    return Language(code, project.catalogs.get(code, {}))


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


def _verdict_cells(logs: list[_Claimed], contest: Contest, words: SheetWords) -> dict[str, str]:
    several_events = len(contest.events) > 1
    names = [f"{log.entry.call} {log.entry.event}" if several_events else log.entry.call for log in logs]
    verdicts = [words.verdict(log.check.reason, log.on_trust) for log in logs]
    return {"logs": ", ".join(names), "verdict": "; ".join(dict.fromkeys(verdicts))}


def _on_file(logs: list[_Claimed], has_roster: bool, words: SheetWords) -> dict[str, str]:
    """Returns only what the club's own roster says. An address in a log was given to the committee, not the club."""
    best = max(logs, key=lambda log: (log.check.member is not None, log.check.reason.progress)).check
    if best.member is None:
        is_known_not_to_be = has_roster and best.reason is ClaimReason.NOT_MEMBER
        return {_ASKED: words.no if is_known_not_to_be else ""}
    cells = {column: text for column, text in best.member.cells.items() if column in (*_ALWAYS, *_IF_ON_FILE)}
    if best.member.confirmed is not False:
        return {_ASKED: words.yes, **cells}
    return {_ASKED: words.no if _ASKED in best.member.cells else "", **cells}


def _question(call: str, club: Club, check: OperatorCheck, contest: Contest, project: Project) -> str | None:
    """Returns the column that would settle whether this person lives in the club's area, if that is still open."""
    if contest.rules.club_area_binds == "nothing":
        return None
    residence = check.residence or (check.member.residence if check.member else None)
    country = residence.country if residence else locate(call, project.countries).country
    if country and country.dxcc == club.home_entity(contest.rules):
        return None
    if residence and residence.home:
        if check.home and check.home.doubtful:
            is_rough = residence.home.basis is Basis.POSTAL_CODE or residence.home.position.height >= 1
            return "grid" if is_rough else None
        return None if country else "country"
    return "postal_code" if country and project.postal_codes.covers(territory(country.prefix)) else "grid"


def _workbook(top_lines: list[str], rows: list[dict[str, str]], words: SheetWords) -> bytes:
    columns = ["club", "call", "logs", "verdict", _ASKED, *_ALWAYS]
    columns += [column for column in _IF_ON_FILE if any(column in row for row in rows)]
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet(re.sub(r"[][:*?/\\']", "", words.tab)[:31])  # Excel allows no more in a tab's name.
        text = {"num_format": "@"}  # So that a postal code keeps its zeros.
        plain, bold = book.add_format(text), book.add_format({**text, "bold": True})
        heading = book.add_format({**text, "bold": True, "text_wrap": True, "valign": "top"})
        to_fill = book.add_format({**text, "bg_color": "#fff2a8", "border": 1, "border_color": "#b4852a"})
        for y, line in enumerate(top_lines):
            sheet.write_string(y, 0, line, plain if y else bold)
        top = len(top_lines) + 1
        sheet.set_row(top, _HEADER_HEIGHT)  # This hides a header's second line, which is only for our reader.
        for x, column in enumerate(columns):
            header, cells = words.header(column), [row.get(column, _NOT_NEEDED) for row in rows]
            sheet.set_column(x, x, min(max(map(len, (*header.splitlines(), *cells))) + 3, 70), plain)
            sheet.write_string(top, x, header, heading)
            for y, cell in enumerate(cells, top + 1):
                if cell:
                    sheet.write_string(y, x, cell, plain)
                else:
                    sheet.write_blank(y, x, None, to_fill)
        sheet.freeze_panes(top + 1, 0)
        if words.right_to_left:
            sheet.right_to_left()
    return output.getvalue()
