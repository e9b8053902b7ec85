"""The whole reasoning behind one call, club, plaque or standings, as lines of text."""

from collections.abc import Iterator, Set

from site_gen.committee.explain_corrections import correction_lines
from site_gen.committee.explain_standings import row_lines, table_lines
from site_gen.findings import did_you_mean
from site_gen.i18n.wording import Wording
from site_gen.judging.eligibility import hours_needed
from site_gen.judging.plaques import allocation_step
from site_gen.judging.residency import POSTAL_DOUBT_KM, radius_km
from site_gen.model.contest import Basis, Contest, Entry, Residence, Spot, Status, default_title
from site_gen.model.rules import Rules
from site_gen.model.standings import StandingsResult
from site_gen.model.verdicts import (
    Archive,
    ClaimReason,
    ClaimVerdict,
    ClubResult,
    Contender,
    Judgement,
    Measurement,
    OperatorCheck,
    Outcome,
    PlaqueResult,
    Result,
)
from site_gen.names import name_key
from site_gen.radio import calls, geo

_OUR_STEPS = ("named winners", "world", "continents", "zones or several countries", "one country", "parts of a country")
_OUTCOMES = {
    Outcome.WON: "wins",
    Outcome.NO_AWARDS: "cannot win awards",
    Outcome.PAST_ROOKIE_WINNER: "has won a Rookie plaque before",
    Outcome.ZERO_SCORE: "wins nothing with a score of zero",
    Outcome.NOT_ENTERED: "has no entry",
}


def explain(subject: str, archive: Archive, t: Wording) -> Iterator[str]:
    """Explains every entry, club, standings and plaque that the subject names, newest contest first."""
    call, key = calls.normalise(subject), name_key(subject)
    for judgement in reversed(archive):
        contest = judgement.contest
        for entry in contest.entries:
            if entry.status is Status.WITHDRAWN and call in (entry.call, entry.home_call):
                yield f"{entry.call} in {contest.id} {entry.event} ({entry.source})\n  Withdrawn: not on the site.\n"
        known_as = {call}.union(*(member.calls for member in contest.members if call in member.calls))
        for result in judgement.results:
            if not known_as.isdisjoint((result.entry.call, result.entry.home_call, *result.entry.operators)):
                yield from (*_entry(result, judgement, t), "")
        yield from correction_lines(known_as, contest)
        for club in contest.clubs or ():
            if club.national and key in map(name_key, (club.name, *club.aliases)):
                yield f"{club.name} in {contest.id} ({club.source})\n  {t.claim_reason(ClaimReason.NATIONAL)}\n"
        for total in judgement.clubs:
            if key in map(name_key, (total.club.name, *total.club.aliases)):
                yield from (*_club(total, judgement, t), "")
        for standings in judgement.standings:
            yield from _standings(subject, known_as, standings, judgement, t)
        for plaque in judgement.plaques:
            if key in map(name_key, plaque.plaque.title.values()):
                yield from (*_plaque(plaque, contest), "")


def _standings(
    subject: str, known_as: Set[str], result: StandingsResult, judgement: Judgement, t: Wording
) -> Iterator[str]:
    key, contest, standings = name_key(subject), judgement.contest, result.standings
    if key in map(name_key, (standings.id, *standings.title.values())):
        yield from (*table_lines(result, contest.id, t), "")
    plaques = [one for one in judgement.plaques if one.plaque.standings == standings.id]
    for row in result.rows:
        name, club, area = row.name, row.total.competitor.club, row.total.competitor.area
        if club or area:
            is_meant = key in map(
                name_key, (name, *(club.aliases if club else ()), t.area_name(area) if area else name)
            )
        else:
            is_meant = not known_as.isdisjoint((name, *(entry.call for entry in row.total.entries)))
        if is_meant:
            yield from row_lines(row, result, contest.id, t)
            for plaque in plaques:
                if any((step.name, step.variant) == (name, row.variant) for step in plaque.steps):
                    yield from (f"  {line}" for line in _plaque(plaque, contest))
            yield ""


def nearest_subject(subject: str, archive: Archive) -> str:
    known = {result.entry.call for judgement in archive for result in judgement.results}
    known |= {total.club.name for judgement in archive for total in judgement.clubs}
    known |= {default_title(result.plaque.title) for judgement in archive for result in judgement.plaques}
    known |= {name for judgement in archive for name in judgement.contest.standings}
    return did_you_mean(subject, known)


def _entry(result: Result, judgement: Judgement, t: Wording) -> Iterator[str]:
    entry, contest = result.entry, judgement.contest
    yield f"{entry.call} in {contest.id} {entry.event} ({entry.source})"
    yield from _status(result, contest, t)
    if result.main:
        yield from _station(entry, contest, t)
    yield from _listings(result, contest, t)
    totals = {total.club: total for total in judgement.clubs}
    for verdict in result.claims:
        yield from _claim(f'Club "{verdict.claim.name}"', entry, verdict, contest.rules, t)
        if verdict.share and verdict.claim.club and not (total := totals[verdict.claim.club]).is_listed:
            yield f"    {t.short_of_logs(len(total.logs), contest.rules)}"
    for plaque in judgement.plaques:
        if any(entry in step.entries for step in plaque.steps):
            yield from (f"  {line}" for line in _plaque(plaque, contest))


def _status(result: Result, contest: Contest, t: Wording) -> Iterator[str]:
    entry = result.entry
    yield f"  Status: {result.status}. {t.status_note(result.status)}".rstrip()
    if entry.received:
        extended = f", extended to {entry.extension:%Y-%m-%d %H:%M:%S}" if entry.extension else ""
        deadline = contest.events[entry.event].deadline
        yield f"  Received {entry.received:%Y-%m-%d %H:%M:%S} UTC; deadline {deadline:%Y-%m-%d %H:%M:%S}{extended}."
    if result.bar:
        yield f"  {t.award_bar(result.bar, hours_needed(entry, contest.rules))}"


def _station(entry: Entry, contest: Contest, t: Wording) -> Iterator[str]:
    station = entry.station
    country = f"{t.country(station.country.prefix)} (DXCC {station.dxcc})" if station.country else "no country"
    zone = f"zone {station.cq_zone}" if station.cq_zone else None
    yield f"  Station: {', '.join(filter(None, (country, station.continent, zone, station.call_area)))}."
    if own := [t.area(area) for area in entry.areas if area.label]:
        yield f"  Areas: {', '.join(own)}."
    if figures := [f"{one.id} {entry.figures[one.id]}" for one in contest.figures if one.id in entry.figures]:
        yield f"  Figures: {', '.join(figures)}."
    yield f"  Operated by: {' '.join(entry.people) or 'not stated'}."


def _listings(result: Result, contest: Contest, t: Wording) -> Iterator[str]:
    entry = result.entry
    for listing in result.listings:
        yield f"  {listing.category.code}: {'no score' if listing.score is None else t.number(listing.score)}"
        yield from (f"    {'; '.join(filter(None, (t.place(place), t.gap(place))))}" for place in listing.places)
        if records := listing.records:
            yield f"    {t.record(records)}"
        yield f"    Certificate: {'yes' if listing.certificate else _why_no_certificate(result, contest)}."
    if result.overlay_drop:
        given = {"hours": entry.hours, "licensed": entry.licensed, "age": entry.age}.get(result.overlay_drop)
        figure = f" ({result.overlay_drop}: {given})" if given else ""
        yield f"  {t.overlay_drop(result.overlay_drop, entry.overlay, contest.rules)}{figure}"


def _why_no_certificate(result: Result, contest: Contest) -> str:
    if not result.may_win:
        return "no, the entry cannot have awards"
    if contest.provisional:
        return "no, the results are provisional"
    return "no, it is not first in a country, call area or other local area"


def _claim(heading: str, entry: Entry, verdict: ClaimVerdict, rules: Rules, t: Wording) -> Iterator[str]:
    yield f"  {heading}: {verdict.reason}. {t.claim_reason(verdict.reason)}"
    if entry.multi_op:
        eligible = sum(check.reason is ClaimReason.COUNTED for check in verdict.operators)
        backing = f"; {eligible} of {len(entry.team)} operators can back it" if verdict.operators else ""
        yield f"    Claimed share {verdict.claimed}{backing}."
    yield from (f"    {check.call}: {describe_check(check)}" for check in verdict.operators)
    if verdict.share:
        trusted = "" if verdict.operators else " The club has no roster, so the claim is trusted."
        share = t.share(str(verdict.share))
        if rules.rank_clubs_by_score:
            yield f"    {share} of {t.number(entry.score)} gives {t.number(verdict.points)} points.{trusted}"
        else:
            yield f"    The share is {share}.{trusted}"


def describe_check(check: OperatorCheck) -> str:
    member, residence = check.member, check.residence
    if member is None and residence is None:
        return "not on the roster."
    parts = [f"on the roster as {member.calls[0]} ({member.source})" if member else "membership is taken on trust"]
    if member and member.confirmed is False:
        return f"{parts[0]}, but the club has not confirmed the membership."
    if member and check.reason is ClaimReason.NOT_MEMBER:
        dates = f"joined {member.joined or '-'}, left {member.left or '-'}"
        return f"{parts[0]}, but not on the event's first day: {dates}."
    if residence:
        parts += _whereabouts(residence, check)
    if check.station:
        parts.append(f"the station is {_measured(check.station)}")
    return f"{'; '.join(parts)}: {'eligible' if check.reason is ClaimReason.COUNTED else check.reason}."


def _whereabouts(residence: Residence, check: OperatorCheck) -> Iterator[str]:
    if residence.country:
        assumed = " (assumed from the call)" if residence.country_assumed else ""
        yield f"lives in {residence.country.name}{assumed}" + (", the club's entity" if check.in_entity else "")
    elif residence.home:
        yield "no entity is assumed"
    if residence.home:
        origin = f"the log's address ({residence.source})" if residence.in_log else "the roster"
        yield f"the home is from {origin}, {_exactness(residence.home)}"
    if check.home:
        yield f"it is {_measured(check.home)}"
    elif not check.in_entity:
        yield "the register gives the club no centre" if residence.home else "no home is known"


def _exactness(spot: Spot) -> str:
    match spot.basis:
        case Basis.COORDINATES:
            return "as exact coordinates"
        case Basis.POSTAL_CODE:
            return f"as the centre of a postal code (taken as right to {POSTAL_DOUBT_KM} km)"
        case Basis.LOCATOR:
            return f"as the middle of a locator's square (right to {geo.half_diagonal_km(spot.position):.1f} km)"


def _measured(found: Measurement) -> str:
    margin = f"{found.margin_km:,.3f} km {'inside' if found.inside else 'outside'} the {found.radius_km:g} km circle"
    doubt = ", which is too near the edge to be sure" if found.doubtful else ""
    return f"{found.distance_km:,.3f} km from the centre, {margin}{doubt}"


def _club(total: ClubResult, judgement: Judgement, t: Wording) -> Iterator[str]:
    club, rules = total.club, judgement.contest.rules
    yield f"{club.name} in {judgement.contest.id} ({club.source})"
    circle = f"{radius_km(club, rules):g} km around " + (
        f"{club.centre.lat:.4f}, {club.centre.lon:.4f} (from its {club.centre_basis})"
        if club.centre
        else "a centre that the register does not give"
    )
    area = f"{club.country.name}, or {circle}" if club.country and club.home_entity(rules) else circle
    yield f"  Class {club.club_class}. Area: {'anywhere' if rules.club_area_binds == 'nothing' else area}."
    place = f"Place {total.place}." if total.place else "Clubs compete only in standings here."
    standing = place if total.is_listed else t.short_of_logs(len(total.logs), rules)
    if rules.rank_clubs_by_score:
        yield f"  {t.number(total.score)} points; logs that count: {len(total.logs)}. {standing}"
    else:
        yield f"  Logs that count: {len(total.logs)}. {standing}"
    claims = [(r.entry, verdict) for r in judgement.results for verdict in r.claims if verdict.claim.club == club]
    for entry, verdict in sorted(claims, key=lambda claim: -claim[1].points):
        yield from _claim(f"{entry.call} {entry.event}", entry, verdict, rules, t)


def _plaque(result: PlaqueResult, contest: Contest) -> Iterator[str]:
    plaque, step = result.plaque, allocation_step(result.plaque, contest.levels)
    events, category = plaque.standings or "+".join(plaque.events) or "clubs", plaque.category.text or "any"
    yield f'Plaque "{default_title(plaque.title)}" in {contest.id} {events} ({plaque.source})'
    steps = (*_OUR_STEPS, *(level.id for level in contest.levels if level.label))
    terms = [
        f"Category: {category}",
        *(f"{level}: {', '.join(codes)}" for level, codes in plaque.area.codes.items()),
        f"Ranked by {plaque.by.id if plaque.by else 'points' if plaque.standings else 'score'}",
        f"At least {plaque.min_qsos} QSOs" if plaque.min_qsos else "",
        "Expeditions only" if plaque.for_expeditions else "",
        f"Cascade: {plaque.cascade}" if plaque.cascade else "",
        f"Step {step} ({steps[step]})" if plaque.exclusive else "Outside the cascade",
    ]
    yield f"  {'. '.join(filter(None, terms))}. In the field: {result.field_size}."
    yield from (f"  {describe_step(contender)}" for contender in result.steps)
    if plaque.standings and (contest.provisional or contest.standings[plaque.standings].provisional):
        yield "  Not awarded yet: the standings are provisional."
    elif not result.winners:
        yield "  Not awarded: nobody in the field is free to win it."


def describe_step(step: Contender) -> str:
    if step.outcome is Outcome.HOLDS_ANOTHER and step.holds:
        outcome = f'is passed over, holding "{default_title(step.holds.title)}"'
    else:
        outcome = _OUTCOMES[step.outcome]
    who = f"{step.name} in {step.variant.upper()}" if step.variant else step.name
    return f"{f'{step.rank}.' if step.rank else 'Named:'} {who} ({step.score:,}) {outcome}."
