"""Names in logs and rosters that match no club, grouped by likeness, and a draft register made from them."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from rapidfuzz import fuzz, process

from site_gen.committee.likeness import SAME_CORE_FROM, SAME_FROM, Suggester, likeness, spelling
from site_gen.judging.shares import claimed_shares
from site_gen.model.contest import Club
from site_gen.model.verdicts import Judgement
from site_gen.names import name_key
from site_gen.render.downloads.exports import as_csv

_REGISTER_COLUMNS = ("name", "country", "aliases", "postal_code", "lat", "lon", "national", "url")


@dataclass(eq=False)
class Group:
    nearest: tuple[Club, ...]  # There are several if the name is the initials of more than one club.
    spellings: Counter[str] = field(default_factory=Counter)  # The number of logs with each spelling.
    countries: Counter[str] = field(default_factory=Counter)
    points: int = 0
    members: int = 0  # The rosters' rows that have one of the spellings.

    @property
    def name(self) -> str:
        """Returns the commonest spelling, preferring several words to one, which may be only initials."""
        return max(self.spellings, key=lambda name: (" " in name, self.spellings[name]))

    def absorb(self, other: "Group") -> None:
        self.spellings.update(other.spellings)  # Adding would drop a spelling that only a roster has.
        self.countries += other.countries
        self.points += other.points
        self.members += other.members


def unmatched_groups(judgement: Judgement) -> list[Group]:
    """Groups the club names that match no club. The group with the most points at stake comes first."""
    suggester = Suggester(judgement.contest.clubs or ())
    by_key: dict[str, Group] = {}
    for result in judgement.results:
        entry = result.entry
        # The claims are taken from the entry, since a contest without a register has no verdicts on them.
        for claim, share in zip(entry.claims, claimed_shares(entry.claims), strict=True):
            if claim.club is None and (claim.doubtful or not claim.national) and entry.score is not None:
                group = by_key.setdefault(name_key(claim.name), Group(suggester.nearest(claim.name)))
                group.spellings[next(iter(group.spellings), claim.name)] += 1
                group.countries.update([entry.station.country.prefix] if entry.station.country else [])
                group.points += int(entry.score * share) if entry.multi_op and share else entry.score
    for name, rows in judgement.contest.unknown_in_rosters.items():
        group = by_key.setdefault(name_key(name), Group(suggester.nearest(name)))
        group.spellings.setdefault(next(iter(group.spellings), name), 0)
        group.members += rows
    commonest_first = sorted(
        by_key.values(), key=lambda group: (-group.spellings.total(), -len(group.name), group.name)
    )
    groups = _with_initials_absorbed(_merged(commonest_first))
    return sorted(groups, key=lambda group: -group.points)


def _merged(groups: Iterable[Group]) -> list[Group]:
    """Merges each group into the first earlier one that is spelt alike and has its nearest club and first letter."""
    merged = []
    # A shelf holds the groups that may be compared with each other, each with the core of its name.
    shelves: defaultdict[tuple[object, str], dict[Group, str]] = defaultdict(dict)
    for group in groups:
        wanted = spelling(group.name)
        shelf = shelves[group.nearest, wanted.core[:1]] if len(group.nearest) < 2 else {}
        near = process.extract_iter(wanted.core, shelf, scorer=fuzz.ratio, score_cutoff=SAME_CORE_FROM)
        if like := next((other for _, _, other in near if likeness(wanted, spelling(other.name)) >= SAME_FROM), None):
            like.absorb(group)
        else:
            merged.append(group)
            shelf[group] = wanted.core
    return merged


def _with_initials_absorbed(groups: list[Group]) -> list[Group]:
    by_initials = defaultdict(list)
    for group in groups:
        for initials in spelling(group.name).initials:
            by_initials[initials].append(group)
    kept = []
    for group in groups:
        spelt_out = by_initials.get(name_key(group.name), [])
        if not group.nearest and len(spelt_out) == 1 and spelt_out[0] is not group:
            spelt_out[0].absorb(group)
        else:
            kept.append(group)
    return kept


def draft_register(judgement: Judgement, groups: list[Group]) -> bytes:
    """Returns the register as CSV, with a new row for each group that is not near exactly one registered club.

    Spellings are only suggested: nothing becomes an alias until a person makes it one.
    """
    lines: list[list[object]] = [[*_REGISTER_COLUMNS, "suggested_aliases", "note", "class", "radius_km"]]
    for club in judgement.contest.clubs or ():
        suggested = "|".join(name for group in groups if group.nearest == (club,) for name in group.spellings)
        lat, lon = (round(degrees, 7) for degrees in club.centre[:2]) if club.centre else ("", "")
        country = club.country.prefix if club.country else ""
        cells = [club.name, country, "|".join(club.aliases), "", lat, lon, "yes" if club.national else ""]
        lines.append([*cells, club.url, suggested, "", *_class_and_radius(club, judgement)])
    for group in groups:
        if len(group.nearest) != 1:
            note = f"new; logs: {group.spellings.total()}; the country is that of most of them"
            if group.nearest:
                note = f"ambiguous initials: {' or '.join(club.name for club in group.nearest)}"
            country = next((prefix for prefix, _ in group.countries.most_common(1)), "")
            others = "|".join(name for name in group.spellings if name != group.name)
            lines.append([group.name, country, "", "", "", "", "", "", others, note, "", ""])
    return as_csv(lines)


def _class_and_radius(club: Club, judgement: Judgement) -> tuple[str, float | None]:
    return club.club_class if judgement.contest.rules.club_classes == "register" else "", club.radius_km
