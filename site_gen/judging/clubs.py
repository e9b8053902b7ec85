"""The club competition: what each log gives, and the clubs' totals and places."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from site_gen.judging import shares
from site_gen.judging.places import ranks
from site_gen.judging.residency import check_address, check_operator
from site_gen.model.contest import Claim, Club, Contest, Entry, Member, Status
from site_gen.model.verdicts import ClaimReason, ClaimVerdict, ClubResult, OperatorCheck, Result


class ClubCompetition:
    def __init__(self, contest: Contest) -> None:
        self._contest = contest
        self._rules = contest.rules
        self._rosters: dict[Club, dict[str, list[Member]]] = {}
        for member in contest.members:
            for call in member.calls:
                self._rosters.setdefault(member.club, {}).setdefault(call, []).append(member)

    def verdicts(self, entry: Entry, status: Status) -> tuple[ClaimVerdict, ...]:
        if self._contest.clubs is None or not entry.claims or entry.score is None:
            return ()
        claimed = shares.claimed_shares(entry.claims) if entry.multi_op else [shares.WHOLE] * len(entry.claims)
        obstacles = [self._obstacle(claim, entry, status) for claim in entry.claims]
        checks = [
            () if obstacle else self._check_team(claim, entry)
            for claim, obstacle in zip(entry.claims, obstacles, strict=True)
        ]
        backers = [[check.call for check in team if check.reason is ClaimReason.COUNTED] for team in checks]
        backed = shares.backed_shares(claimed, backers, len(entry.team))

        verdicts = []
        for claim, asked, obstacle, team, share in zip(entry.claims, claimed, obstacles, checks, backed, strict=True):
            if not obstacle and claim.club not in self._rosters and not team:  # The claim is taken on trust.
                share = asked
            reason = ClaimReason.COUNTED if share else obstacle or _team_reason(team)
            points = entry.score * share.numerator // share.denominator
            verdicts.append(ClaimVerdict(claim, reason, asked, share, points, team))
        return tuple(verdicts)

    def _obstacle(self, claim: Claim, entry: Entry, status: Status) -> ClaimReason | None:
        """Returns the reason, if any, that stops a claim before its operators are looked at."""
        if claim.national:
            return ClaimReason.NATIONAL
        if claim.club is None:
            return ClaimReason.UNKNOWN_CLUB
        if not entry.multi_op and sum(map(shares.competes, entry.claims)) > 1:
            return ClaimReason.SEVERAL_CLUBS
        if status is Status.LATE and not self._rules.late_logs_count_for_clubs:
            return ClaimReason.LATE
        if entry.multi_op and not self._rules.teams_count_for_clubs:
            return ClaimReason.TEAM
        if claim.club not in self._rosters:
            return None if self._rules.clubs_without_roster == "trust" else ClaimReason.NO_ROSTER
        if not entry.team or (len(entry.team) > 1 and not entry.multi_op):
            return ClaimReason.NO_OPERATORS
        return None

    def _check_team(self, claim: Claim, entry: Entry) -> tuple[OperatorCheck, ...]:
        if claim.club is None:
            return ()
        if claim.club not in self._rosters:
            check = check_address(claim.club, entry, self._rules)
            return (check,) if check else ()
        roster = self._rosters[claim.club]
        day = self._contest.events[entry.event].start.date()
        return tuple(
            check_operator(person[0], [row for call in person for row in roster.get(call, ())], entry, day, self._rules)
            for person in entry.team
        )

    def totals(self, results: Iterable[Result]) -> tuple[ClubResult, ...]:
        logs: defaultdict[Club | None, list[tuple[Entry, ClaimVerdict]]] = defaultdict(list)
        for result in results:
            for verdict in result.claims:
                if verdict.share:
                    logs[verdict.claim.club].append((result.entry, verdict))
        clubs = [club for club in self._contest.clubs or () if not club.national]
        totals: list[ClubResult] = []
        in_register = dict.fromkeys(club.club_class for club in clubs)
        for club_class in ("usa", "dx") if self._rules.club_classes == "usa-dx" else in_register:
            totals += self._ranked({club: logs[club] for club in clubs if club.club_class == club_class})
        return tuple(totals)

    def _ranked(self, logs: Mapping[Club, list[tuple[Entry, ClaimVerdict]]]) -> Iterator[ClubResult]:
        """Yields the clubs of one class, best first. Where their scores decide nothing, the names give the order."""
        scores = {club: sum(verdict.points for _, verdict in logs[club]) for club in logs}
        listed = {club for club in logs if len(logs[club]) >= self._rules.min_logs}
        places = ranks((scores[club] for club in listed), self._rules)
        by_score = self._rules.rank_clubs_by_score
        for club in sorted(logs, key=lambda club: (-scores[club] if by_score else 0, club.name)):
            place = places[scores[club]] if by_score and club in listed else None
            yield ClubResult(
                club,
                scores[club],
                tuple(sorted(logs[club], key=lambda log: -log[1].points)),
                is_listed=club in listed,
                place=place,
                verified=club in self._rosters,
                certificate=self._rules.gives_certificate(place) and not self._contest.provisional,
            )


def _team_reason(team: tuple[OperatorCheck, ...]) -> ClaimReason:
    """Returns why a claim got no share, which is the reason of the operator who passed the most checks."""
    furthest = max((check.reason for check in team), key=lambda reason: reason.progress, default=ClaimReason.COUNTED)
    return ClaimReason.OPERATORS_USED if furthest is ClaimReason.COUNTED else furthest
