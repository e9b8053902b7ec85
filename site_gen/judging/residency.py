"""Whether an operator's log can count for a club: membership, home and station."""

from collections.abc import Sequence
from datetime import date

from site_gen.model.contest import Club, Entry, Member
from site_gen.model.rules import Rules
from site_gen.model.standings import ClaimReason, Measurement, OperatorCheck
from site_gen.radio import geo


def radius_km(club: Club, rules: Rules) -> float:
    if club.radius_km is not None:
        return club.radius_km
    return rules.dx_radius_km if club.home_entity else rules.usa_radius_km


def check_operator(call: str, rows: Sequence[Member], entry: Entry, day: date, rules: Rules) -> OperatorCheck:
    """Judge an operator by their rows in one roster. Someone who left and came back has several."""
    if len(rows) == 1:
        return _check_member(call, rows[0], entry, day, rules)
    checks = (_check_member(call, member, entry, day, rules) for member in rows)
    return max(checks, key=lambda check: check.reason.progress, default=OperatorCheck(call, ClaimReason.NOT_MEMBER))


def _check_member(call: str, member: Member, entry: Entry, day: date, rules: Rules) -> OperatorCheck:
    if not (member.joined or day) <= day <= (member.left or day):
        return OperatorCheck(call, ClaimReason.NOT_MEMBER, member)
    if rules.club_area_binds == "nothing":
        return OperatorCheck(call, ClaimReason.COUNTED, member)
    club, home_entity = member.club, member.country.dxcc if member.country else None
    in_entity = _entity_suffices(club, home_entity)
    home = _measure(member.home, club, rules)
    if not (in_entity or (home and home.inside)):
        return OperatorCheck(call, ClaimReason.OUTSIDE_AREA if home else ClaimReason.NO_HOME, member, in_entity, home)
    if rules.club_area_binds == "home" or entry.expedition or _entity_suffices(club, entry.station.dxcc):
        return OperatorCheck(call, ClaimReason.COUNTED, member, in_entity, home)
    station = _measure(entry.grid, club, rules)
    at_home = entry.grid is None and home_entity is not None and entry.station.dxcc == home_entity
    reason = ClaimReason.COUNTED if at_home or (station and station.inside) else ClaimReason.STATION_OUTSIDE_AREA
    return OperatorCheck(call, reason, member, in_entity, home, station)


def _measure(position: geo.Position | None, club: Club, rules: Rules) -> Measurement | None:
    if position is None or club.centre is None:
        return None
    circle = position, club.centre, radius_km(club, rules)
    return Measurement(*circle, geo.is_inside(*circle), geo.straddles(*circle))


def _entity_suffices(club: Club, dxcc: int | None) -> bool:
    return dxcc is not None and dxcc == club.home_entity
