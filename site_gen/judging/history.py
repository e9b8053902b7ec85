"""Several years of a series: past Rookie winners and all-time records. Only earlier years affect later ones."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from site_gen.judging.renaming import renames_in, under_latest_names
from site_gen.model.contest import Contest, under_all_calls
from site_gen.model.history import Edition, Entrants, Holder, Legacy, Past, RecordKey
from site_gen.model.verdicts import Judgement
from site_gen.names import name_key


def edition_of(contest: Contest) -> Edition:
    rookies = under_all_calls(set(contest.previous_rookie_winners), contest.members)
    return Edition(contest.start, contest.id, name_key(contest.series), tuple(sorted(rookies)), renames_in(contest))


def past_of(edition: Edition, editions: Iterable[Edition], earlier: Iterable[Legacy]) -> Past:
    if not edition.series:
        return Past()
    year = edition.start.year
    before = [legacy for legacy in earlier if legacy.edition.series == edition.series]
    other_years = [legacy for legacy in before if legacy.edition.start.year < year]
    rookies = {call for legacy in other_years for call in legacy.rookie_winners}
    for other in editions:
        if other.series == edition.series and other.start.year <= year:
            rookies.update(other.listed_rookies)
    contested = {(one.event.lower(), one.area.level) for one in _scoring(other_years)}
    records = {
        key: holders[0].winner.score for key, holders in all_time_records(under_latest_names(before, edition)).items()
    }
    categories = {code for legacy in before for code, _ in legacy.entrants}
    last_entrants = next((legacy.entrants for legacy in reversed(before) if legacy.entrants), ())
    return Past(tuple(sorted(rookies)), records, tuple(sorted(contested)), tuple(sorted(categories)), last_entrants)


def legacy_of(judgement: Judgement) -> Legacy:
    contest = judgement.contest
    if contest.provisional or not contest.series:
        return Legacy(edition_of(contest))
    rookies = under_all_calls(set(_rookie_winners(judgement)), contest.members)
    return Legacy(edition_of(contest), tuple(sorted(rookies)), tuple(_first_places(judgement)), _entrants(contest))


def all_time_records(legacies: Iterable[Legacy]) -> dict[RecordKey, list[Holder]]:
    """Returns the holders of each record in these years of one series. Those who equal a record share it."""
    records: dict[RecordKey, list[Holder]] = {}
    for holder in _scoring(legacies):
        key = RecordKey.of(holder.event, holder.area, holder.category)
        if key not in records or holder.winner.score > records[key][0].winner.score:
            records[key] = [holder]
        elif holder.winner.score == records[key][0].winner.score:
            records[key].append(holder)
    return records


def _scoring(legacies: Iterable[Legacy]) -> Iterator[Holder]:
    return (holder for legacy in legacies for holder in legacy.first_places if holder.winner.score)


def _rookie_winners(judgement: Judgement) -> Iterator[str]:
    for result in judgement.plaques:
        for winner in result.winners:
            if winner.as_rookie or result.plaque.category.overlays == ("ROOKIE",):
                yield from (person for entry in winner.entries for person in entry.people)


def _entrants(contest: Contest) -> Entrants:
    calls = defaultdict(set)
    for entry in contest.entries:
        if entry.category and contest.rules.open_categories:
            calls[entry.category.code].add(entry.home_call)
    return tuple((code, tuple(sorted(calls[code]))) for code in sorted(calls))


def _first_places(judgement: Judgement) -> Iterator[Holder]:
    contest = judgement.contest
    with_records = contest.levels_with_records
    for listing in (listing for result in judgement.results for listing in result.listings):
        for place in listing.places:
            if place.rank == 1 and place.area.level in with_records:
                yield Holder(contest.id, listing.entry.event, place.area, listing.category, listing.as_winner)
