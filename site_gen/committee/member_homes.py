"""Where a club's members live, measured against its circle. This is never published."""

from collections import defaultdict
from typing import NamedTuple

from site_gen.judging.residency import measure, radius_km
from site_gen.model.contest import Club, Residence
from site_gen.model.rules import Rules
from site_gen.model.verdicts import ClaimReason, Judgement, Measurement
from site_gen.radio import geo
from site_gen.render.machinery.maps import Frame


class MemberHome(NamedTuple):
    call: str
    point: geo.Point | None
    measured: Measurement | None
    reasons: tuple[ClaimReason, ...]  # Why this person's logs count for the club or not. Empty if none names it.


def member_homes(club: Club, judgement: Judgement) -> list[MemberHome]:
    """Lists the people on the club's roster and those whose logs name it. The nearest to the edge come first."""
    contest = judgement.contest
    residences: dict[str, Residence | None] = {
        one.calls[0]: one.residence for one in contest.members if one.club == club
    }
    reasons = defaultdict(list)
    for result in judgement.results:
        for verdict in (verdict for verdict in result.claims if verdict.claim.club == club):
            for check in verdict.operators:
                call = check.member.calls[0] if check.member else check.call
                residences[call] = check.residence or residences.get(call)
                reasons[call].append(check.reason)
            if not verdict.operators:
                residences.setdefault(result.entry.call, None)
                reasons[result.entry.call].append(verdict.reason)
    homes = []
    for call, residence in residences.items():
        home = residence.home if residence else None
        point = _beside(home.position, club) if home else None
        homes.append(MemberHome(call, point, measure(home, club, contest.rules), tuple(dict.fromkeys(reasons[call]))))
    return sorted(
        homes, key=lambda one: (one.measured is None, one.measured.margin_km if one.measured else 0, one.call)
    )


def _beside(position: geo.Position, club: Club) -> geo.Point:
    """Returns the position with its longitude on the club's side of the date line."""
    return position.lat, geo.longitude_near(position.lon, club.centre.lon) if club.centre else position.lon


def frame_of(club: Club, homes: list[MemberHome], rules: Rules) -> Frame:
    """Returns what the club's map must show. Far homes are left out, since they would shrink the circle to a dot."""
    radius = radius_km(club, rules)
    near = (one.point for one in homes if one.point and not (one.measured and one.measured.distance_km > 3 * radius))
    return Frame(tuple(near), club.centre, radius)
