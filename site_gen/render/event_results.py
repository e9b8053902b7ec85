"""One event's share of a judged contest. It is all that the event's own files depend on."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from site_gen.model.contest import Contest, Title
from site_gen.model.verdicts import Judgement, Listing, Result
from site_gen.render import urls


class ClubStanding(NamedTuple):
    is_listed: bool
    logs: int  # The number of logs if they are too few for the club to be listed, and else 0.


class EventResults(NamedTuple):
    contest: Contest  # Its entries, clubs, members and plaques are left out.
    event: str
    results: list[Result]
    clubs: dict[str, ClubStanding]  # The clubs that the entries name, by their names.
    plaques: dict[tuple[str, str, str], list[tuple[Title, str]]]  # By an entry's key: each plaque's title and anchor.

    @property
    def listings(self) -> Iterator[Listing]:
        return (listing for result in self.results for listing in result.listings)


def by_event(judgement: Judgement) -> dict[str, EventResults]:
    bare = replace(judgement.contest, entries=(), clubs=(), members=(), plaques=(), previous_rookie_winners=())
    events = {event: EventResults(bare, event, [], {}, {}) for event in bare.events}
    clubs: defaultdict[str, ClubStanding] = defaultdict(lambda: ClubStanding(False, 0))
    for total in judgement.clubs:
        clubs[total.club.name] = ClubStanding(total.is_listed, 0 if total.is_listed else len(total.logs))
    for result in judgement.results:
        event = events[result.entry.event]
        event.results.append(result)
        event.clubs.update((verdict.claim.name, clubs[verdict.claim.name]) for verdict in result.claims)
    for index, awarded in enumerate(judgement.plaques):
        for entry in (entry for winner in awarded.winners for entry in winner.entries):
            won = events[entry.event].plaques.setdefault(entry.key, [])
            won.append((awarded.plaque.title, urls.plaque_anchor(index)))
    return events
