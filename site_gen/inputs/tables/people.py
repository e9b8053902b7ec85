"""Which calls belong to one person, as far as the rosters say."""

from collections import defaultdict
from collections.abc import Iterable

from site_gen.model.contest import Member, Person


class People:
    def __init__(self, members: Iterable[Member]) -> None:
        self._members: defaultdict[str, list[Member]] = defaultdict(list)
        for member in members:
            if len(member.calls) > 1:
                for call in member.calls:
                    self._members[call].append(member)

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
