"""Whether an operator's log can count for a club: membership, home and station."""

from collections.abc import Sequence
from datetime import date

from site_gen.model import Club, Entry, Member
from site_gen.radio import geo
from site_gen.rules import Rules
from site_gen.standings import ClaimReason, OperatorCheck

_EDGE_KM = 1e-6  # The edge is inside, whatever the last bit of a float says.


def radius_km(club: Club, rules: Rules) -> float:
    return rules.usa_radius_km if club.club_class == "usa" else rules.dx_radius_km


def check_operator(call: str, rows: Sequence[Member], entry: Entry, day: date, rules: Rules) -> OperatorCheck:
    """Judge an operator by their rows in one roster. Someone who left and came back has several."""
    checks = (_check_member(call, member, entry, day, rules) for member in rows)
    return max(checks, key=lambda check: check.reason.progress, default=OperatorCheck(call, ClaimReason.NOT_MEMBER))


def _check_member(call: str, member: Member, entry: Entry, day: date, rules: Rules) -> OperatorCheck:
    if not (member.joined or day) <= day <= (member.left or day):
        return OperatorCheck(call, ClaimReason.NOT_MEMBER, member)
    check = _check_home(call, member, radius_km(member.club, rules))
    if check.reason is ClaimReason.COUNTED and rules.club_area_binds == "home-and-station" and not entry.expedition:
        return _check_station(check, member, entry, radius_km(member.club, rules))
    return check


def _check_home(call: str, member: Member, radius: float) -> OperatorCheck:
    centre, home = member.club.centre, member.home
    in_entity = _entity_suffices(member.club, member.country.dxcc if member.country else None)
    if centre is None or home is None:
        return OperatorCheck(call, ClaimReason.COUNTED if in_entity else ClaimReason.NO_HOME, member, in_entity)
    distance = geo.distance_km(centre, home)
    reason = ClaimReason.COUNTED if in_entity or distance <= radius + _EDGE_KM else ClaimReason.OUTSIDE_AREA
    straddles = not in_entity and geo.straddles(home, centre, radius)
    return OperatorCheck(call, reason, member, in_entity, distance, radius - distance, straddles)


def _check_station(check: OperatorCheck, member: Member, entry: Entry, radius: float) -> OperatorCheck:
    centre = member.club.centre
    if _entity_suffices(member.club, entry.station.dxcc):
        return check
    if entry.grid is None:
        inside = member.country is not None and entry.station.dxcc == member.country.dxcc
    elif centre is None:
        inside = False
    else:
        distance = geo.distance_km(centre, entry.grid)
        inside = distance <= radius + _EDGE_KM
        check = check._replace(
            station_distance_km=distance, station_straddles=geo.straddles(entry.grid, centre, radius)
        )
    return check if inside else check._replace(reason=ClaimReason.STATION_OUTSIDE_AREA)


def _entity_suffices(club: Club, dxcc: int | None) -> bool:
    return club.club_class == "dx" and dxcc == club.country.dxcc
