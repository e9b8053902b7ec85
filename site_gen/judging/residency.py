"""Whether an operator's log can count for a club: membership, home and station."""

from collections.abc import Sequence
from datetime import date

from site_gen.model.contest import Basis, Club, Entry, Member, Residence, Spot
from site_gen.model.rules import Rules
from site_gen.model.verdicts import ClaimReason, Measurement, OperatorCheck
from site_gen.radio import geo

POSTAL_DOUBT_KM = 15


def radius_km(club: Club, rules: Rules) -> float:
    if club.radius_km is not None:
        return club.radius_km
    return rules.dx_radius_km if club.is_dx else rules.usa_radius_km


def check_operator(call: str, rows: Sequence[Member], entry: Entry, day: date, rules: Rules) -> OperatorCheck:
    """Judges an operator by their rows in one roster. Someone who left and came back has several."""
    # The club's own answer is newer than any other row.
    rows = [member for member in rows if member.confirmed is not None] or rows
    checks = (_check_member(call, member, entry, day, rules) for member in rows)
    return max(checks, key=lambda check: check.reason.progress, default=OperatorCheck(call, ClaimReason.NOT_MEMBER))


def check_address(club: Club, entry: Entry, rules: Rules) -> OperatorCheck | None:
    """Judges a claim on a club without a roster by the log's own address. Returns None if that cannot decide."""
    if entry.residence is None or len(entry.team) != 1:
        return None
    check = _check_area(OperatorCheck(entry.people[0], ClaimReason.COUNTED), entry.residence, club, entry, rules)
    return None if check.reason is ClaimReason.NO_HOME else check


def _check_member(call: str, member: Member, entry: Entry, day: date, rules: Rules) -> OperatorCheck:
    if member.confirmed is False or not (member.joined or day) <= day <= (member.left or day):
        return OperatorCheck(call, ClaimReason.NOT_MEMBER, member)
    check = OperatorCheck(call, ClaimReason.COUNTED, member)
    if rules.club_area_binds == "nothing":
        return check
    return _check_area(check, _residence(member, entry), member.club, entry, rules)


def _residence(member: Member, entry: Entry) -> Residence:
    on_roster, in_log = member.residence, entry.residence
    if on_roster.home or in_log is None:
        return on_roster
    if in_log.country_assumed and not on_roster.country_assumed:
        return in_log._replace(country=on_roster.country, country_assumed=False)
    return in_log


def _check_area(check: OperatorCheck, residence: Residence, club: Club, entry: Entry, rules: Rules) -> OperatorCheck:
    entity = residence.country.dxcc if residence.country else None
    in_entity, home = _entity_suffices(club, entity, rules), measure(residence.home, club, rules)
    check = check._replace(residence=residence, in_entity=in_entity, home=home)
    if not (in_entity or (home and home.inside)):
        return check._replace(reason=ClaimReason.OUTSIDE_AREA if home else ClaimReason.NO_HOME)
    if rules.club_area_binds == "home" or entry.expedition or _entity_suffices(club, entry.station.dxcc, rules):
        return check
    station = measure(Spot(entry.grid, Basis.LOCATOR), club, rules) if entry.grid else None
    at_home = entry.grid is None and entity is not None and entry.station.dxcc == entity
    reason = ClaimReason.COUNTED if at_home or (station and station.inside) else ClaimReason.STATION_OUTSIDE_AREA
    return check._replace(reason=reason, station=station)


def measure(spot: Spot | None, club: Club, rules: Rules) -> Measurement | None:
    if spot is None or club.centre is None:
        return None
    position, radius = spot.position, radius_km(club, rules)
    if spot.basis is Basis.POSTAL_CODE:
        within_outer = geo.is_inside(position, club.centre, radius + POSTAL_DOUBT_KM)
        doubtful = within_outer and not geo.is_inside(position, club.centre, radius - POSTAL_DOUBT_KM)
    else:
        doubtful = geo.straddles(position, club.centre, radius)
    return Measurement(position, club.centre, radius, geo.is_inside(position, club.centre, radius), doubtful)


def _entity_suffices(club: Club, dxcc: int | None, rules: Rules) -> bool:
    return dxcc is not None and dxcc == club.home_entity(rules)
