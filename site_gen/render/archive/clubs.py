"""Clubs over the years. A club's page shows its history up to that contest, so a new year leaves it as it is."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from site_gen.names import name_key
from site_gen.render import urls
from site_gen.render.archive.summary import Summary
from site_gen.render.machinery.jobs import Page
from site_gen.render.pages.clubs import ClubRow, ListedClub


class ClubHistories:
    """The clubs of several contests. One that changed its name keeps its history by having the old one as an alias."""

    def __init__(self) -> None:
        self._clubs: list[ListedClub] = []
        self._by_name: defaultdict[str, list[int]] = defaultdict(list)
        self._by_alias: defaultdict[str, list[int]] = defaultdict(list)

    def add(self, clubs: Sequence[ListedClub]) -> None:
        for number, club in enumerate(clubs, len(self._clubs)):
            self._by_name[name_key(club.row.name)].append(number)
            for alias in club.aliases:
                self._by_alias[name_key(alias)].append(number)
        self._clubs += clubs

    def of(self, club: ListedClub) -> list[ClubRow]:
        """Returns the club's rows from all contests added so far, newest first."""
        numbers = {number for name in (club.row.name, *club.aliases) for number in self._by_name[name_key(name)]}
        numbers.update(self._by_alias[name_key(club.row.name)])
        found = (self._clubs[number] for number in sorted(numbers, reverse=True))
        return [other.row for other in found if None in (other.dxcc, club.dxcc) or other.dxcc == club.dxcc]

    def with_places(self, club: ListedClub) -> list[ClubRow]:
        """Returns the club's history without the contests that do not rank clubs by score."""
        return [row for row in self.of(club) if row.place]


def club_pages(summaries: Sequence[Summary]) -> Iterator[list[Page]]:
    """Yields one list of clubs' pages for each contest, in the order of the summaries."""
    histories = ClubHistories()
    for summary in summaries:
        histories.add(summary.clubs)
        views = (view._replace(history=histories.with_places(club)) for club in summary.clubs for view in club.pages)
        yield [Page(urls.club(summary.info.id, view.club.name, view.number), "club.html", view) for view in views]
