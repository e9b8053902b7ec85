"""Which calls belong to one person, and who has a home, as far as the rosters say."""

from collections import defaultdict
from collections.abc import Iterable

from site_gen.model.contest import Club, Member, Person
from site_gen.radio.countries import Country


class People:
    def __init__(self, members: Iterable[Member]) -> None:
        self._members: defaultdict[str, list[Member]] = defaultdict(list)
        for member in members:
            for call in member.calls:
                self._members[call].append(member)

    def has_home(self, person: Person, club: Club) -> bool:
        """Tells whether the person is on the club's roster, with a position in each of their rows."""
        rows = [member for call in person for member in self._members.get(call, ()) if member.club == club]
        return bool(rows) and all(member.residence.home for member in rows)

    def stated_country(self, person: Person) -> Country | None:
        homes = (member.residence for call in person for member in self._members.get(call, ()))
        return next((home.country for home in homes if not home.country_assumed), None)

    def among(self, calls: Iterable[str]) -> tuple[Person, ...]:
        """Groups the calls by person.

        One roster row must have all of a person's calls, so a club call that two members list does not join them.
        """
        people: list[list[str]] = []
        for call in calls:
            rows = [member for member in self._members.get(call, ()) if len(member.calls) > 1]
            same = (one for member in rows for one in people if self._is_one_person(member, {call, *one}))
            if person := next(same, None):
                person.append(call)
            else:
                people.append([call])
        return tuple(map(tuple, people))

    def _is_one_person(self, member: Member, calls: set[str]) -> bool:
        """Tells whether the member has all these calls, and none of them has passed to another member of the club."""
        rows = (other for call in calls for other in self._members.get(call, ()) if other.club == member.club)
        return calls <= set(member.calls) and not any(
            other.calls[0] in calls and len(other.calls) == 1 and other.calls[0] != member.calls[0] for other in rows
        )
