"""Which calls belong to one person, and who has a home, as far as the rosters say."""

from collections import defaultdict
from collections.abc import Iterable

from site_gen.model.contest import Club, Member, Person


class People:
    def __init__(self, members: Iterable[Member]) -> None:
        self._members: defaultdict[str, list[Member]] = defaultdict(list)
        for member in members:
            for call in member.calls:
                self._members[call].append(member)

    def has_home(self, person: Person, club: Club) -> bool:
        """Whether the club's roster gives a position."""
        rows = [member for call in person for member in self._members.get(call, ()) if member.club is club]
        return bool(rows) and all(member.residence.home for member in rows)

    def among(self, calls: Iterable[str]) -> tuple[Person, ...]:
        """One roster row must have all of a person's calls, so a club call that two members list does not join them."""
        people: list[list[str]] = []
        for call in calls:
            rows = self._members.get(call, ())
            same = (person for member in rows for person in people if set(person) <= set(member.calls))
            if person := next(same, None):
                person.append(call)
            else:
                people.append([call])
        return tuple(map(tuple, people))
